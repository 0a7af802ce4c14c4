"""Five real zones: 2023 fitted, and blind from 2021 and 2022."""

import pandas as pd
import pytest

from support.workspaces import query, shared, write


@pytest.fixture(scope="module")
def scores(tmp_path_factory, quick_build):
    source = shared("europe")
    files = {f"data/{path.name}": pd.read_parquet(path) for path in source.glob("data/*.parquet")}
    files |= {f"{path.parent.name}/{path.name}": path.read_text() for path in source.glob("*/*.csv")}
    markets = pd.read_csv(source / "scenarios/markets.csv")
    blind = markets[markets.case_id.str.endswith("blind")]
    measured = blind.assign(case_id=blind.case_id + "_measured", nuclear_output="measured")
    files["scenarios/markets.csv"] = pd.concat([markets, measured]).to_csv(index=False)
    built = quick_build(write(tmp_path_factory.mktemp("europe"), files))
    found = query(built, "from mart_market_backtest").set_index("case_id")
    return found.assign(
        solar_error=(found.solar_capture_rate - found.observed_solar_capture_rate).abs(),
        spread_error=(found.daily_spread_eur_per_mwh / found.observed_daily_spread_eur_per_mwh - 1).abs(),
    )


@pytest.mark.parametrize(("case_id", "most"), [("de", 12.4), ("be", 15.9), ("cz", 15.3)])
def test_a_fitted_year_has_the_figures_that_plants_are_valued_on(scores, case_id, most):
    score = scores.loc[case_id]
    assert score.mae_eur_per_mwh <= most
    assert score.solar_error <= 0.03
    assert score.spread_error <= 0.12
    assert 0.5 <= score.negative_hours / score.observed_negative_hours <= 2


@pytest.mark.parametrize(("zone", "most"), [("de", 15), ("be", 18), ("cz", 19.5)])
@pytest.mark.parametrize("kind", ["blind", "blind_measured"])
def test_a_blind_year(scores, zone, most, kind):
    score = scores.loc[f"{zone}_{kind}"]
    assert score.mae_eur_per_mwh < most
    assert score.solar_error <= 0.06
    assert score.spread_error <= 0.2
