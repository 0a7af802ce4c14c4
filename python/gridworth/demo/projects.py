"""The six Swedish solar parks of Lindahl et al. (2022), Table 1, held against SE4 as in its Figure 4."""

from gridworth.demo import Demo

PARKS: dict[str, tuple[float | None, ...]] = {
    "lifetime_years": (20, 45, 30, 40, 30, 30),
    "yield_mwh_per_mw": (910.1, 927.6, 1018.2, 975.0, 1012.1, 970.0),
    "degradation": (0.003, 0.002, 0.003, 0.002, 0.004, 0.002),
    "capex_eur_per_mw": (662_912, 703_758, 776_091, 650_030, 603_250, 712_251),
    "fixed_om_eur_per_mw": (4546, 11_277, 11_576, 9182, 4201, 8908),
    "variable_om_eur_per_mwh": (0.95, -0.83, -1.04, 0.08, -1.89, 1.79),
    "reinvestment_1_eur_per_mw": (15_188, 88_071, 51_510, 27_813, 73_269, 75_549),
    "reinvestment_1_year": (15, 25, 15, 15, 15, 15),
    "reinvestment_2_eur_per_mw": (None, None, None, 11_920, None, None),
    "reinvestment_2_year": (None, None, None, 30, None, None),
    "residual_cost_eur_per_mw": (10_849, 0, 0, 0, 0, 0),
    "wacc": (0.031, 0.0075, 0.0218, 0.065, 0.0397, 0.04),
}


def contribute(demo: Demo) -> None:
    for number, values in enumerate(zip(*PARKS.values(), strict=True), 1):
        demo.scenarios["projects"].append(
            {"case_id": f"swedish_park_{number}", "zone": "SE4"} | dict(zip(PARKS, values, strict=True))
        )
