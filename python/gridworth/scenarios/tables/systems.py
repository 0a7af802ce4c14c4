from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from gridworth.adequacy.settings import MAX_MW, Battery, Hydrogen, Reservoir, Sampling
from gridworth.errors import InputError, Problem
from gridworth.parameters import FRACTION, REQUIRED, Declared, parameter, year_parameter
from gridworth.reference import zone_id
from gridworth.scenarios.declaration import Case, Cases, Named, Table

_MW = {"minimum": 0, "maximum": MAX_MW}


@dataclass(frozen=True, kw_only=True)
class SystemCase(Named):
    zone: str = parameter(REQUIRED, "", "The zone whose load and units make the system.", clean=zone_id)
    first_year: int | None = year_parameter(
        None, "First year of load and weather.", "the first with a whole load"
    )
    last_year: int | None = year_parameter(
        None, "Last year of load and weather.", "the last with a whole load"
    )
    unit_year: int | None = year_parameter(
        None,
        "The units are those commissioned by this year and retired after it. They serve every weather year.",
        "last_year",
    )
    hydro: str | None = parameter(
        None,
        "",
        "Rows of `hydro_seasons` that limit the hydro units by their water; `finland` is built in.",
        otherwise="hydro units never lack water",
    )
    existing_site: str | None = parameter(
        None, "", "The site or fleet of the wind and solar already in the system.", otherwise="resource_site"
    )
    keep_hours: bool = parameter(True, "", "Whether the case's hours go into `fct_lolp_hourly`.")

    def faults(self) -> Iterator[tuple[str, str]]:
        if self.first_year and self.last_year and self.last_year < self.first_year:
            yield "last_year", f"it is before first_year, {self.first_year}. Swap them."


@dataclass(frozen=True, kw_only=True)
class SystemTerms(Declared):
    load_scale: float = parameter(1.0, FRACTION, "Multiplies the load of every hour.", above=0, maximum=1e4)
    existing_wind_mw: float = parameter(0.0, "MW", "Wind already in the system, taken off the load.", **_MW)
    existing_solar_mw: float = parameter(0.0, "MW", "Solar already in the system, taken off the load.", **_MW)
    import_scale: float | None = parameter(
        None,
        FRACTION,
        "Multiplies the capacity of every interconnector.",
        minimum=0,
        maximum=10,
        otherwise="1, or what meets the target",
    )
    target_lole_h_per_year: float | None = parameter(
        None,
        "h/year",
        "Scale the interconnectors until the LOLE without the resource is this. The paper has 2.1.",
        above=0,
        maximum=8760,
        otherwise="no target",
    )

    def faults(self) -> Iterator[tuple[str, str]]:
        if self.import_scale is not None and self.target_lole_h_per_year is not None:
            yield "import_scale", "target_lole_h_per_year also sets the imports. Empty one of the two."


@dataclass(frozen=True, kw_only=True)
class Resource(Declared):
    resource_site: str | None = parameter(None, "", "The site or fleet whose profile the resource has.")
    resource_technology: str = parameter(
        "wind",
        "",
        "What is credited. `mix` is wind and solar; `firm` never fails and needs no site.",
        choices=("wind", "solar", "mix", "firm"),
    )
    resource_mw: float = parameter(0.0, "MW", "The resource's rating.", **_MW)
    solar_share: float | None = parameter(
        None, FRACTION, "Solar's share of a `mix`, by rating.", minimum=0, maximum=1, otherwise="0.5 in a mix"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.resource_technology == "mix":
            self.default_to("solar_share", 0.5)

    @property
    def shares(self) -> dict[str, float]:
        """The share of the rating that follows each of the site's profiles."""
        if self.resource_technology == "firm" or self.resource_site is None:
            return {}
        solar = {"wind": 0.0, "solar": 1.0}.get(self.resource_technology, self.solar_share or 0.0)
        return {name: share for name, share in (("wind", 1 - solar), ("solar", solar)) if share}

    def faults(self) -> Iterator[tuple[str, str]]:
        if self.resource_mw and self.resource_technology != "firm" and self.resource_site is None:
            yield "resource_site", "the resource needs a profile. Name its site or fleet."

    def cautions(self) -> Iterator[tuple[str, str]]:
        if self.solar_share is not None and self.resource_technology != "mix":
            yield "solar_share", "it has no effect unless resource_technology is `mix`."


def _checked(case: Case, _: Mapping[str, Cases]) -> Iterator[Case]:
    values, battery = case.values, Battery.from_row(case.values)
    site = values["existing_site"] or values["resource_site"]
    if values["existing_wind_mw"] or values["existing_solar_mw"]:
        if site is None:
            raise InputError(
                Problem("existing wind or solar needs a profile. Name it.", column="existing_site")
            )
        case = case.having(existing_site=site)
    if battery.exists and not values["simulated_years"]:
        message = "a battery's ELCC comes from the Monte Carlo. Empty this cell, or remove the battery."
        raise InputError(Problem(message, column="simulated_years"))
    for given, absent in (("battery_mw", "battery_mwh"), ("battery_mwh", "battery_mw")):
        if values[given] and absent not in case.given:
            raise InputError(Problem(f"a battery needs it as well as {given}. Fill it in.", column=absent))
    if Hydrogen.from_row(values).exists and "resource_mw" not in case.given:
        raise InputError(
            Problem("the hydrogen store charges from the resource. Give one.", column="resource_mw")
        )
    yield case


_FINLAND = {"zone": "FI", "first_year": 2018, "last_year": 2023, "target_lole_h_per_year": 2.1}

TABLE = Table(
    "systems",
    "Power systems, and the wind, solar and storage whose capacity credit is wanted in them.",
    (SystemCase, SystemTerms, Resource, Hydrogen, Battery, Reservoir, Sampling),
    references={"hydro": "hydro_seasons"},
    finish=_checked,
    examples=(
        {"case_id": "wind", **_FINLAND, "resource_site": "vaasa", "resource_mw": "5677|10000|30000"},
        {"case_id": "battery", **_FINLAND, "battery_mw": 500, "battery_mwh": "1000|2000"},
    ),
)
