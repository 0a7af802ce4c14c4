import re
from dataclasses import dataclass

from gridworth.adequacy.settings import MAX_MW
from gridworth.parameters import REQUIRED, Declared, parameter, year_parameter
from gridworth.reference import PROFILE_TECHNOLOGIES, zone_id
from gridworth.scenarios.declaration import Table

SEPARATOR = "+"


def _site_list(text: str) -> str:
    names = (name.strip() for name in re.split(r"[+,;]", text))
    return SEPARATOR.join(dict.fromkeys(name for name in names if name))


@dataclass(frozen=True, kw_only=True)
class Fleet(Declared):
    fleet: str = parameter(REQUIRED, "", "The fleet's name, which other tables can give as a site.")
    technology: str = parameter("wind", "", "The profile to fit.", choices=PROFILE_TECHNOLOGIES)
    zone: str = parameter(REQUIRED, "", "The zone whose observed generation it is fitted to.", clean=zone_id)
    fit_year: int = year_parameter(REQUIRED, "The year to fit on.")
    sites: str | None = parameter(
        None,
        "",
        "The sites to weight, such as simo+vaasa+pori.",
        otherwise="the zone's sites that have the profile in fit_year",
        clean=_site_list,
    )
    capacity_mw: float | None = parameter(
        None,
        "MW",
        "The observed fleet's capacity throughout fit_year.",
        above=0,
        maximum=MAX_MW,
        otherwise="the capacity table, interpolated through the year",
    )


TABLE = Table(
    "fleets",
    "Profiles of whole fleets: several sites, weighted to match a year of observed generation.",
    (Fleet,),
    key=("fleet", "technology"),
    sweeps=False,
    examples=({"fleet": "fi_wind", "zone": "FI", "fit_year": 2022, "sites": "simo+vaasa+pori"},),
)
