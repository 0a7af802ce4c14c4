from dataclasses import dataclass

from gridworth.parameters import REQUIRED, Declared, parameter, year_parameter
from gridworth.reference import zone_id
from gridworth.scenarios.declaration import Table

# Blickwedel et al. (2021), Table 3, without Luxembourg, which is part of DE-LU.
GERMAN_TRANSFER_CAPACITY_MW = {
    "AT": 5000.0,
    "BE": 1000.0,
    "CH": 4600.0,
    "CZ": 2100.0,
    "DK": 2765.0,
    "FR": 1800.0,
    "NL": 4250.0,
    "NO": 1400.0,
    "PL": 2500.0,
    "SE": 615.0,
}


@dataclass(frozen=True, kw_only=True)
class Link(Declared):
    neighbours: str = parameter(REQUIRED, "", "The name of this set of links, shared by its rows.")
    zone: str = parameter(
        REQUIRED,
        "",
        "The neighbour. A country such as `SE` may have its load and generation by bidding zone.",
        clean=zone_id,
    )
    from_year: int | None = year_parameter(
        None, "The row holds from this year until the neighbour's next row.", "always"
    )
    import_mw: float = parameter(REQUIRED, "MW", "Transfer capacity from it.", minimum=0, maximum=1e6)
    export_mw: float | None = parameter(
        None, "MW", "Transfer capacity to it.", minimum=0, maximum=1e6, otherwise="import_mw"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.default_to("export_mw", self.import_mw)


TABLE = Table(
    "market_links",
    "Named sets of neighbours for `markets`. `de_tyndp2018`, the German links of Blickwedel et al. (2021), "
    "exists unless you redefine it.",
    (Link,),
    key=("neighbours", "zone", "from_year"),
    sweeps=False,
    built_in=tuple(
        {"neighbours": "de_tyndp2018", "zone": zone, "import_mw": mw}
        for zone, mw in GERMAN_TRANSFER_CAPACITY_MW.items()
    ),
    examples=(
        {"neighbours": "west", "zone": "FR", "import_mw": 1800, "export_mw": 2300},
        {"neighbours": "west", "zone": "BE", "from_year": 2021, "import_mw": 1000},
    ),
)
