"""Time and memory from 500 to 5,000 plant cases, hours kept. It takes some minutes and 5 GB of disk."""

from pathlib import Path
from tempfile import TemporaryDirectory

from builds import sweep


def main() -> None:
    with TemporaryDirectory() as scratch:
        costs = {cases: sweep(Path(scratch, str(cases)), cases) for cases in (1, 500, 5000)}
    added = {cases: (costs[cases].seconds - costs[1].seconds) / (cases - 1) for cases in (500, 5000)}
    for cases, seconds in added.items():
        cost = costs[cases]
        print(f"{cases:5} cases: {cost.seconds:.0f} s, {cost.peak_mb:.0f} MB, {1000 * seconds:.0f} ms a case")
    print(f"An added case at 5,000 over one at 500: {added[5000] / added[500]:.2f} (linear: 1)")


if __name__ == "__main__":
    main()
