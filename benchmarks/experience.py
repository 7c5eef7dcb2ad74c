"""How often an experience study's 95% intervals hold the multiple of the table that its book was simulated on.

    python benchmarks/experience.py [--books 1000]

The books are those of the tests: 2,100 lives of 70 to 99, followed over eight closes.
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from insurer.studies.test_experience import coverage

DELAYS = {"on time": [1.0], "half of them one or two closes late": [0.5, 0.3, 0.2]}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--books", type=int, default=1000)
    books = parser.parse_args().books
    for multiple in (0.8, 1.25):
        for words, delays in DELAYS.items():
            reported, whole = coverage(multiple, delays, books)
            print(f"{multiple} times the table, deaths {words}: reported {reported:.1%}, complete {whole:.1%}")


if __name__ == "__main__":
    main()
