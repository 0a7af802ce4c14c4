"""One workspace goes through Ctrl-C, a kill, a rival build, a full disk and a failed test, in that order."""

import hashlib
import resource
import signal
import subprocess
import time
from types import SimpleNamespace

import pytest

from gridworth.errors import InputError
from support.small_study import plants_csv, small_study, solved
from support.workspaces import build, command, environment, gridworth, interruptible, query, value, write

SWEEP = range(60)


def digest(folder):
    return hashlib.sha256((folder / "warehouse.duckdb").read_bytes()).hexdigest()


def refusal(folder, *select):
    with pytest.raises(InputError) as raised:
        build(folder, *select)
    return str(raised.value)


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    """The name has what trips SQL, globs and shells."""
    folder = build(
        small_study(tmp_path_factory.mktemp("recovery") / "Åsa's [study] $x"), "+fct_dispatch_hourly"
    )
    seen = SimpleNamespace(folder=folder, good=digest(folder))

    write(folder, {"scenarios/plants.csv": plants_csv(SWEEP)})
    with interruptible(command("build", folder), stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("Input files"))
        process.send_signal(signal.SIGINT)
        seen.interrupted = process.stderr.read()
    seen.interrupted_status, seen.after_interrupt = process.returncode, digest(folder)

    with subprocess.Popen(
        command("build", folder, "-s", "+fct_dispatch_hourly"), env=environment()
    ) as process:
        while solved(folder) < 10 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(signal.SIGSTOP)
        seen.rival = refusal(folder)
        process.kill()
    seen.solved_before_kill, seen.after_kill = solved(folder), digest(folder)

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    seen.full_disk = gridworth("build", folder, status=1, preexec_fn=small_disk).stderr
    seen.after_full_disk = digest(folder)

    build(folder)
    seen.steps = query(folder, "from mart_build_step").set_index("step")
    seen.recovered = digest(folder)

    test = "models:\n- name: mine\n  columns:\n  - name: site\n    data_tests: [unique]\n"
    write(
        folder, {"models/mine.sql": "select site from {{ ref('mart_plant_case') }}", "models/mine.yml": test}
    )
    seen.failed_test, seen.after_failed_test = refusal(folder, "mine"), digest(folder)
    return seen


def test_ctrl_c_says_so_and_leaves_the_last_good_warehouse(story):
    assert story.interrupted.endswith("Nothing was published, and the solved cases are kept.\n")
    assert (story.interrupted_status, story.after_interrupt) == (130, story.good)


def test_a_second_build_stops_with_a_message(story):
    assert "Another build is running" in story.rival
    assert "--wait" in story.rival


def test_a_kill_leaves_the_last_good_warehouse(story):
    assert 10 <= story.solved_before_kill < len(SWEEP)
    assert story.after_kill == story.good


def test_a_full_disk_says_so_and_leaves_the_last_good_warehouse(story):
    assert "the disk is full" in story.full_disk
    assert story.after_full_disk == story.good


def test_the_next_build_recovers_and_keeps_what_was_solved(story):
    assert value(story.folder, "select count(*) from mart_plant_case") == len(SWEEP)
    assert story.steps.reused["eng_dispatch"] >= story.solved_before_kill
    assert story.steps.solved["raw_files"] == 0


def test_a_failed_test_is_named_and_publishes_nothing(story):
    assert "The test unique_mine_site failed" in story.failed_test
    assert story.after_failed_test == story.recovered
