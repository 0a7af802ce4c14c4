from dataclasses import dataclass

from gridworth.parameters import REQUIRED, Declared, parameter
from gridworth.reference import zone_id
from gridworth.scenarios.declaration import Table


@dataclass(frozen=True, kw_only=True)
class Site(Declared):
    site: str = parameter(REQUIRED, "", "The site's name, as in its profiles or weather.")
    zone: str = parameter(REQUIRED, "", "The bidding zone that it sells in.", clean=zone_id)
    latitude: float | None = parameter(None, "degrees north", "Latitude.", minimum=-90, maximum=90)
    longitude: float | None = parameter(None, "degrees east", "Longitude.", minimum=-180, maximum=180)
    turbine: str = parameter("V164/8000", "", "Turbine type.")
    hub_height_m: float = parameter(140.0, "m", "Hub height.", minimum=10, maximum=400)


TABLE = Table(
    "sites",
    "Where plants stand, and which market they sell in.",
    (Site,),
    key=("site",),
    sweeps=False,
    examples=({"site": "vaasa", "zone": "FI", "latitude": 63.09, "longitude": 21.75},),
)
