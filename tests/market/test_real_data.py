import numpy as np
import pandas as pd
import pytest

from gridworth.market.fleet import WEATHER_DRIVEN
from support.workspaces import query, shared, write

MARKETS = """case_id,zone,first_year,calibrate_from,neighbours,fuel_prices,form,availability,trade_share
de_2020_from_2019,DE-LU,2020,2019,,,,,
de_2022_from_2021,DE-LU,2022,2021,,,,,
with_neighbours,DE-LU,2017,2017,de_tyndp2018,,,,
paper,DE-LU,2017,,de_tyndp2018,paper,,,
island,FI,2019,,,,extended,0.5,0
"""


@pytest.fixture(scope="module")
def blind(tmp_path_factory, quick_build):
    """The real data without Germany's prices and dispatchable output of 2020."""
    source = shared("real/data")
    prices, load, generation = (
        pd.read_parquet(source / f"{n}.parquet") for n in ("prices", "load", "generation")
    )

    def year(frame):
        return frame.ts_utc.dt.tz_convert("Europe/Brussels").dt.year

    def needed(frame):
        return frame[
            (frame.zone == "DE-LU") | (year(frame) == 2017) | (frame.zone == "FI") & (year(frame) == 2019)
        ]

    files = {
        "data/prices.parquet": prices[(prices.zone == "DE-LU") & (year(prices) != 2020)],
        "data/load.parquet": needed(load),
        "data/generation.parquet": needed(
            generation[(year(generation) != 2020) | generation.technology.isin(WEATHER_DRIVEN)]
        ),
        "scenarios/markets.csv": MARKETS,
    } | {f"data/{name}": (source / name).read_text() for name in ("capacity.csv", "commodities.csv")}
    return quick_build(write(tmp_path_factory.mktemp("blind"), files))


def scores(workspace):
    return query(workspace, "from mart_market_backtest").set_index("case_id")


def test_2017_beats_the_paper(real):
    score = scores(real).loc["de_2017"]
    assert score.duration_mae_eur_per_mwh <= 2.0
    assert score.rmse_eur_per_mwh <= 8


@pytest.mark.parametrize(
    ("case_id", "most"),
    [("de_2019", 4.6), ("de_2019_from_2017", 5.99), ("de_2020_from_2019", 5.68), ("de_2021_from_2020", 16.4)],
)
def test_hourly_error(real, case_id, most):
    score = scores(real).loc[case_id]
    assert score.mae_eur_per_mwh <= most
    assert score.is_calibration_year == (case_id == "de_2019")


def test_the_scores_are_those_of_the_published_hours_against_the_source_file(real):
    observed = pd.read_parquet(shared("real/data/prices.parquet")).query("zone == 'DE-LU'")
    hours = query(real, "from fct_model_price_hourly where case_id = 'de_2021_from_2020'")
    pairs = hours.assign(ts_utc=hours.ts_utc.dt.tz_convert("UTC")).merge(observed, on="ts_utc")
    ours, theirs = pairs.price_eur_per_mwh_x.to_numpy(), pairs.price_eur_per_mwh_y.to_numpy()
    score = scores(real).loc["de_2021_from_2020"]
    assert (len(hours), score.compared_hours) == (8760, len(pairs))
    assert score.mae_eur_per_mwh == pytest.approx(np.abs(ours - theirs).mean())
    assert score.rmse_eur_per_mwh == pytest.approx(np.sqrt(np.square(ours - theirs).mean()))
    assert score.correlation == pytest.approx(np.corrcoef(ours, theirs)[0, 1])
    assert score.duration_mae_eur_per_mwh == pytest.approx(np.abs(np.sort(ours) - np.sort(theirs)).mean())


def test_a_test_years_prices_and_dispatchable_output_do_not_reach_its_modelled_prices(real, blind):
    hours = "from fct_model_price_hourly where case_id = 'de_2020_from_2019' order by ts_utc"
    assert len(query(blind, hours)) == 8784
    pd.testing.assert_frame_equal(query(blind, hours), query(real, hours), check_exact=True)
    assert "de_2020_from_2019" not in scores(blind).index


def test_the_output_of_a_test_year_is_near_the_measured(real):
    twh = query(
        real,
        """
        select technology, any_value(generation_mwh) / 1e6 as modelled, sum(generation_mw) / 1e6 as measured
        from mart_market_technology join fct_generation_hourly using (year, technology)
        where case_id = 'de_2020_from_2019' and zone = 'DE-LU'
            and technology in ('nuclear', 'lignite', 'hard_coal', 'gas')
        group by all
        """,
    )
    gas, twh = twh[twh.technology == "gas"].iloc[0], twh[twh.technology != "gas"]
    assert 0 < gas.modelled - gas.measured < 50
    assert len(twh) == 3
    assert twh.modelled.tolist() == pytest.approx(twh.measured.tolist(), abs=10)


def test_the_gas_crisis_is_followed_from_the_year_before(blind):
    score = scores(blind).loc["de_2022_from_2021"]
    assert score.mae_eur_per_mwh < 0.25 * score.observed_mean_eur_per_mwh
    assert score.correlation > 0.8


def test_2017_with_neighbours_meets_the_same_bar_and_keeps_to_the_links(blind):
    score = scores(blind).loc["with_neighbours"]
    assert score.duration_mae_eur_per_mwh <= 2.0
    assert score.rmse_eur_per_mwh <= 8
    flows = query(
        blind,
        "select net_import_mw from fct_model_price_hourly where case_id in ('paper', 'with_neighbours')",
    )
    assert -26_030.1 <= flows.net_import_mw.min() < 0 < flows.net_import_mw.max() <= 26_030.1


def test_the_papers_form_runs_uncalibrated(blind):
    assert scores(blind).loc["paper"].rmse_eur_per_mwh < 20.26
    assert query(blind, "from mart_market_parameter where case_id = 'paper'").empty


def test_finland_without_imports_clears_at_the_cap_and_says_so(blind):
    year = query(blind, "from mart_market_year where case_id = 'island'").iloc[0]
    assert year.shortage_hours > 0
    assert year.max_price_eur_per_mwh == 4000
    warnings = " ".join(
        query(blind, "from mart_data_quality where finding = 'market' and file_row = 6").message
    )
    assert f"demand exceeds all supply in {year.shortage_hours:,} hours" in warnings
    assert "FI has no hydro_run_of_river series" in warnings
    sources = (
        query(blind, "from mart_market_parameter where case_id = 'island'").set_index("parameter").source
    )
    assert (sources.availability, sources.cycling) == ("given", "typical")
