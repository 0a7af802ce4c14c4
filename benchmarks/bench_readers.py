"""Reading a year of quarter-hours, against pandas written for that one layout; and 100 files against 10.

The data is synthetic. Times are CPU seconds, the best of several runs.
"""

import json
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from gridworth.readers.detect import read_file

CLOCK = "Europe/Berlin"
UTC = pd.date_range("2025", "2026", freq="15min", tz=CLOCK, inclusive="left").tz_convert("UTC")
STARTS, ENDS = UTC.tz_convert(CLOCK), (UTC + pd.Timedelta(minutes=15)).tz_convert(CLOCK)
PRICES = np.random.default_rng(0).normal(60, 40, len(UTC)).round(2)


def tidy() -> str:
    columns = {"ts_utc": UTC.strftime("%Y-%m-%dT%H:%MZ"), "zone": "FI", "price_eur_per_mwh": PRICES}
    return pd.DataFrame(columns).to_csv(index=False)


def tidy_peer(path: Path) -> pd.Series:
    frame = pd.read_csv(path)
    return frame["price_eur_per_mwh"].set_axis(pd.to_datetime(frame["ts_utc"], utc=True))


def entsoe() -> str:
    ranges = STARTS.strftime("%d/%m/%Y %H:%M:%S - ") + ENDS.strftime("%d/%m/%Y %H:%M:%S")
    columns = {"MTU (CET/CEST)": ranges, "Area": "BZN|FI", "Sequence": "Without Sequence"}
    return pd.DataFrame(columns | {"Day-ahead Price (EUR/MWh)": PRICES}).to_csv(index=False, quoting=1)


def localised(labels: pd.Series, layout: str) -> pd.Series:
    return pd.to_datetime(labels, format=layout).dt.tz_localize(CLOCK, ambiguous="infer")


def entsoe_peer(path: Path) -> pd.Series:
    frame = pd.read_csv(path)
    return frame.iloc[:, 3].set_axis(localised(frame.iloc[:, 0].str[:19], "%d/%m/%Y %H:%M:%S"))


def smard() -> str:
    columns = {"Datum von": STARTS.strftime("%d.%m.%Y %H:%M"), "Datum bis": ENDS.strftime("%d.%m.%Y %H:%M")}
    columns["Deutschland/Luxemburg [€/MWh] Originalauflösungen"] = PRICES
    return pd.DataFrame(columns).to_csv(index=False, sep=";", decimal=",")


def smard_peer(path: Path) -> pd.Series:
    frame = pd.read_csv(path, sep=";", decimal=",", thousands=".", dtype={"Datum von": str, "Datum bis": str})
    return frame.iloc[:, 2].set_axis(localised(frame["Datum von"], "%d.%m.%Y %H:%M"))


def energy_charts() -> str:
    rows = [{"timestamp": t.isoformat(), "values": {"price": p}} for t, p in zip(STARTS, PRICES, strict=True)]
    about = {"schema_version": "2.0", "bidding_zone": "FI", "unit": "EUR / MWh"}
    return json.dumps(about | {"series": [{"id": "price"}], "data": rows})


def energy_charts_peer(path: Path) -> pd.Series:
    frame = pd.json_normalize(json.loads(path.read_bytes())["data"])
    return frame["values.price"].set_axis(pd.to_datetime(frame["timestamp"], utc=True))


def entsoe_xml() -> str:
    points = (
        f"<Point><position>{n}</position><price.amount>{p}</price.amount></Point>"
        for n, p in enumerate(PRICES, 1)
    )
    return (
        "<Publication_MarketDocument><type>A44</type><TimeSeries><in_Domain.mRID>10YFI-1--------U"
        "</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name><Period><timeInterval>"
        f"<start>{UTC[0].isoformat()}</start><end>{ENDS[-1].isoformat()}</end></timeInterval>"
        f"<resolution>PT15M</resolution>{''.join(points)}</Period></TimeSeries></Publication_MarketDocument>"
    )


def entsoe_xml_peer(path: Path) -> pd.Series:
    frame = pd.read_xml(path, xpath=".//Point", parser="etree")
    return frame["price.amount"].set_axis(UTC[frame["position"] - 1])


def cpu_seconds(work: Callable[[], object], runs: int) -> float:
    def once() -> float:
        started = time.process_time()
        work()
        return time.process_time() - started

    return min(once() for _ in range(runs))


def read_all(paths: list[Path]) -> None:
    for path in paths:
        read_file(path)


def main(folder: Path) -> None:
    layouts = {
        "tidy CSV": (tidy, tidy_peer),
        "ENTSO-E CSV": (entsoe, entsoe_peer),
        "ENTSO-E XML": (entsoe_xml, entsoe_xml_peer),
        "SMARD CSV": (smard, smard_peer),
        "Energy-Charts JSON": (energy_charts, energy_charts_peer),
    }
    print(f"A year of quarter-hours ({len(UTC):,} rows)\n{'':20}{'Gridworth':>10}{'pandas':>10}{'ratio':>8}")
    for name, (text, peer) in layouts.items():
        path = folder / name
        path.write_text(text(), encoding="utf-8")
        (ours,), theirs = read_file(path).series, peer(path)
        np.testing.assert_array_equal(ours.start_s, theirs.index.as_unit("s").asi8)
        np.testing.assert_allclose(ours.value, theirs.to_numpy(), rtol=1e-12)
        seconds, peer_seconds = cpu_seconds(partial(read_file, path), 5), cpu_seconds(partial(peer, path), 5)
        print(f"{name:20}{seconds:9.3f}s{peer_seconds:9.3f}s{seconds / peer_seconds:8.1f}")

    paths, content = [folder / f"{number}.csv" for number in range(100)], tidy()
    for number, path in enumerate(paths):
        path.write_text(content.replace(",FI,", f",Z{number},"), encoding="utf-8")
    ten, hundred = (cpu_seconds(partial(read_all, paths[:count]), 1) for count in (10, 100))
    print(f"10 tidy files {ten:.2f} s, 100 files {hundred:.2f} s: {hundred / ten:.1f} times as long")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
