from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from gridworth.errors import InputError, Problem
from gridworth.finance.project import Project
from gridworth.parameters import Declared, parameter, year_parameter
from gridworth.reference import zone_id
from gridworth.scenarios.declaration import Case, Cases, Named, Table

_SOLAR_DEFAULTS = ("capex_eur_per_mw", "fixed_om_eur_per_mw", "yield_mwh_per_mw")


@dataclass(frozen=True, kw_only=True)
class ProjectMarket(Declared):
    technology: str = parameter(
        "solar",
        "",
        "Whose market value it earns.",
        choices=("solar", "wind", "wind_onshore", "wind_offshore"),
    )
    zone: str | None = parameter(
        None,
        "",
        "It earns the market value of this zone's whole fleet; `wind` means onshore.",
        clean=zone_id,
        otherwise="the site's",
    )
    site: str | None = parameter(
        None, "", "A row of `sites`. It earns the market value of that site's profile.", otherwise="none"
    )
    price_from: int | None = year_parameter(None, "First year of market values.", "the first in data/")
    price_to: int | None = year_parameter(None, "Last year of market values.", "the last in data/")
    market_value_eur_per_mwh: float | None = parameter(
        None, "EUR/MWh", "The real price that it will earn.", otherwise="the mean of those years"
    )

    def faults(self) -> Iterator[tuple[str, str]]:
        if self.price_from and self.price_to and self.price_from > self.price_to:
            yield "price_to", f"{self.price_to} is before price_from, {self.price_from}. Swap them."


def with_market(project: Case, loaded: Mapping[str, Cases]) -> Iterator[Case]:
    """Give a project its site's zone, and keep solar's defaults from passing for wind's."""
    values = project.values
    if values["site"] is not None:
        zone = loaded["sites"].named(values["site"])[0].values["zone"]
        if values["zone"] not in (None, zone):
            raise InputError(
                Problem(f"the site '{values['site']}' is in {zone}. Empty this cell.", column="zone")
            )
        project = project.having(zone=zone)
    if values["technology"] != "solar":
        for column in _SOLAR_DEFAULTS:
            if column not in project.given and not (column == "yield_mwh_per_mw" and values["site"]):
                project = project.cautioned(column, "the default is a solar park's. Give this project's own.")
    yield project


TABLE = Table(
    "projects",
    "Stand-alone projects, for their levelised cost and its margin to the market. Money is real.",
    (Named, Project, ProjectMarket),
    references={"site": "sites"},
    finish=with_market,
    examples=(
        {
            "case_id": "park",
            "capacity_mw": 10,
            "lifetime_years": 30,
            "yield_mwh_per_mw": 1000,
            "capex_eur_per_mw": 650_000,
            "fixed_om_eur_per_mw": 9000,
            "reinvestment_1_eur_per_mw": 50_000,
            "wacc": "4 %|6 %",
            "zone": "SE4",
        },
    ),
)
