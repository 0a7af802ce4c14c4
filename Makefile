PYTHON ?= python3
VENV ?= .venv
BIN = $(abspath $(VENV))/bin

.PHONY: demo app test lint benchmark reference pictures clean

demo: $(VENV)/.installed ## Build the synthetic demo and print its results
	@test -d demo/scenarios || "$(BIN)/gridworth" init demo --demo
	"$(BIN)/gridworth" build demo

app: demo ## Explore the demo in a browser
	"$(BIN)/gridworth" app demo

test: $(VENV)/.installed-dev
	@"$(BIN)/python" -m compileall -q python app # or each command compiles them, if Python may write no bytecode
	"$(BIN)/pytest" -n 2 --dist loadfile --no-loadscope-reorder

lint: $(VENV)/.installed-dev
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/lint-imports" --no-cache
	"$(BIN)/mypy"
	"$(BIN)/sqlfluff" lint models tests/data python/gridworth/headlines python/gridworth/workbench/cookbook

benchmark: $(VENV)/.installed-benchmarks
	@for script in benchmarks/bench_*.py; do "$(BIN)/python" $$script || failed=1; done; exit $${failed:-0}

reference: $(VENV)/.installed ## Write the reference pages from the declarations
	"$(BIN)/python" -m gridworth.scenarios.templates > docs/scenario-reference.md
	"$(BIN)/python" -m gridworth.workbench.cookbook > docs/cookbook.md
	"$(BIN)/python" docs/scripts/python_reference.py > docs/python-reference.md

pictures: $(VENV)/.installed-dev demo ## Draw docs/images from the demo, with Chromium
	PYTHONPATH=tests "$(BIN)/python" docs/scripts/pictures.py demo

clean:
	rm -rf demo dist logs target

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Gridworth needs Python 3.11 or later.")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(VENV)/pyvenv.cfg
	@echo "Installing Gridworth and its libraries into $(VENV). This takes a few minutes, once."
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-%: pyproject.toml | $(VENV)/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check uv
	@# uv is several times as quick, but does not read pip's settings.
	"$(BIN)/uv" pip install --quiet --compile-bytecode --python "$(BIN)/python" --editable ".[$*]" \
		|| "$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@ $(VENV)/.installed
