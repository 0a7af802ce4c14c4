"""Data Docs. Great Expectations renders the results, into pages that load nothing from the network."""

import copy
import html
import logging
import re
from datetime import UTC, datetime
from pathlib import Path

from great_expectations.core import ExpectationSuiteValidationResult
from great_expectations.render.renderer import ValidationResultsPageRenderer
from great_expectations.render.view import DefaultJinjaPageView
from jinja2 import FileSystemLoader

from gridworth.checks.report import SuiteReport

_TEMPLATES = Path(__file__).parent / "templates"
_PAGE = re.compile(r"suite-\d+-[\w-]*\.html")
# It logs a traceback for a detail that it cannot show, and goes on. The page's own summary has that detail.
logging.getLogger("great_expectations.render").setLevel(logging.CRITICAL)


def _suite_result(report: SuiteReport, name: str) -> ExpectationSuiteValidationResult:
    results = [copy.deepcopy(outcome.result) for outcome in report.outcomes]
    for result in results:
        # The renderer takes descriptions and sampled values for HTML.
        if sampled := result.result.get("partial_unexpected_list"):
            result.result["partial_unexpected_list"] = [html.escape(str(value)) for value in sampled]
        if description := result.expectation_config.description:
            result.expectation_config.description = html.escape(description)
    return ExpectationSuiteValidationResult(
        success=not report.unmet,
        results=results,
        suite_name=name,
        statistics={},
        meta={"run_id": "check", "great_expectations_version": ""},
    )


def write_data_docs(reports: list[SuiteReport], folder: Path, is_synthetic: bool) -> Path:
    """Replace the pages of an earlier run, and return the index."""
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.iterdir():
        if _PAGE.fullmatch(old.name):
            old.unlink()
    view, links = DefaultJinjaPageView(), {}
    view.env.loader.loaders.insert(0, FileSystemLoader(_TEMPLATES))
    for number, report in enumerate(reports, 1):
        if report.outcomes:
            name = re.sub(r"[^\w-]", "_", report.suite.name)[:80]
            links[report.suite.name] = f"suite-{number:02}-{name}.html"
            document = ValidationResultsPageRenderer().render(_suite_result(report, name))
            for section in document.sections[1:]:
                heading = section.content_blocks[0].header.string_template  # a column's name, taken for HTML
                heading["template"] = html.escape(heading["template"])
            page = view.render(document, template="suite.html", report=report, is_synthetic=is_synthetic)
            (folder / links[report.suite.name]).write_text(page, encoding="utf-8")
    index = folder / "index.html"
    page = view.env.get_template(index.name).render(
        reports=reports, links=links, checked_at=datetime.now(UTC), is_synthetic=is_synthetic
    )
    index.write_text(page, encoding="utf-8")
    return index
