"""The figures of each path: the thesis's Tables 10 and 11, with the extra rows of Tables 21 and 22."""

from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats
from gridworth.hedge.inputs import Totals


@dataclass(frozen=True)
class Metrics:
    """One value for each path, over its whole investment period; NaN where it has no such trade."""

    output_mw: Floats
    production_volatility: Floats
    mean_price_eur_per_mwh: Floats
    price_volatility: Floats
    share_hours_below_ppa: Floats
    share_hours_above_futures: Floats
    capture_rate: Floats
    deficit_mw: Floats
    share_deficit_support_a: Floats
    share_deficit_support_b: Floats
    share_deficit_battery: Floats
    capture_factor_support_a: Floats
    capture_factor_support_b: Floats
    capture_factor_charging: Floats
    avoided_cost_factor: Floats


# Less energy than this in a whole path is rounding, and has no meaningful price or share.
_NEGLIGIBLE_MWH = 1e-6


def _per_mwh(amount: Floats, energy_mwh: Floats) -> Floats:
    return amount / np.where(energy_mwh > _NEGLIGIBLE_MWH, energy_mwh, np.nan)


def _relative_deviation(mean: Floats, mean_square: Floats) -> Floats:
    return np.sqrt(np.maximum(mean_square - mean**2, 0)) / np.where(mean != 0, mean, np.nan)


def path_metrics(yearly: Totals, hours: int) -> Metrics:
    total = Totals(*(item.sum(axis=1) for item in yearly))
    price, output_mwh = total.price / hours, total.wind_mwh + total.solar_mwh
    deficit_mwh = total.support_a_mwh + total.support_b_mwh + total.discharged_mwh
    return Metrics(
        output_mw=output_mwh / hours,
        production_volatility=_relative_deviation(output_mwh / hours, total.squared_output / hours),
        mean_price_eur_per_mwh=price,
        price_volatility=_relative_deviation(price, total.squared_price / hours),
        share_hours_below_ppa=total.hours_below_ppa / hours,
        share_hours_above_futures=total.hours_above_futures / hours,
        capture_rate=_per_mwh(total.output_eur, output_mwh) / price,
        deficit_mw=deficit_mwh / hours,
        share_deficit_support_a=_per_mwh(total.support_a_mwh, deficit_mwh),
        share_deficit_support_b=_per_mwh(total.support_b_mwh, deficit_mwh),
        share_deficit_battery=_per_mwh(total.discharged_mwh, deficit_mwh),
        capture_factor_support_a=_per_mwh(total.support_a_eur, total.support_a_mwh) / price,
        capture_factor_support_b=_per_mwh(total.support_b_eur, total.support_b_mwh) / price,
        capture_factor_charging=_per_mwh(total.charged_eur, total.charged_mwh) / price,
        avoided_cost_factor=_per_mwh(total.discharged_eur, total.discharged_mwh) / price,
    )
