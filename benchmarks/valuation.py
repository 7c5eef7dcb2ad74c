"""calce's valuation against heavylight with numpy arrays, on one seeded book.

    python benchmarks/valuation.py [--policies 200000]

Each policy is a yearly annuity on two lives with a 90% reversion, and no two have the same amount. Both sides start
from arrays in memory and give each policy's reserve and the book's run-off over 91 years. The peer runs on the whole
book, as its documentation shows, and also in the chunks and threads that suit it best. Then both value the
demo's kind of book, with its children, ascendants and additional benefits, and so does commit 24fa0fe.
"""

import argparse
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial

import heavylight
import numpy as np
import pandas as pd
import peer_families
import reference

from calce.core.mapper import Threads
from calce.insurer.examples.book import synthetic_book
from calce.insurer.feed.census import build_book
from calce.insurer.valuation.assumptions import Assumptions, built_in_basis
from calce.insurer.valuation.policy_reserves import value_book
from calce.intake.typed import typed
from calce.rules.parameters import resolve
from calce.rules.udi import published_udi

SEED, DAY, YEARS, RATE, TARGET = 7, date(2025, 12, 31), 91, 0.035, 20
MEN, WOMEN = (np.pad(table.q, (0, 2 * YEARS), constant_values=1) for table in built_in_basis().able)


class TwoLives(heavylight.Model):
    def titular(self, t):
        return np.ones(len(self.amount)) if t == 0 else self.titular(t - 1) * (1 - MEN[self.his_age + (t - 1)])

    def spouse(self, t):
        return np.ones(len(self.amount)) if t == 0 else self.spouse(t - 1) * (1 - WOMEN[self.her_age + (t - 1)])

    def payment(self, t):
        return self.amount * (self.titular(t) + 0.9 * self.spouse(t) * (1 - self.titular(t)))


def peer_chunk(columns):
    his_age, her_age, amount = columns
    model = TwoLives(his_age=his_age, her_age=her_age, amount=amount, proj_len=YEARS)
    reserves = sum(model.payment(t) * (1 + RATE) ** -t for t in range(YEARS))
    flows = np.array([model.payment(t).sum() for t in range(YEARS)])
    for cache in (model.titular, model.spouse, model.payment):
        cache._store.clear()  # the model is a reference cycle, and would otherwise hold its arrays
    return reserves, flows


def peer(columns, chunk, threads):
    chunks = [[column[start : start + chunk] for column in columns] for start in range(0, len(columns[0]), chunk)]
    with ThreadPoolExecutor(threads) as pool:
        reserves, flows = zip(*pool.map(peer_chunk, chunks), strict=True)
    flows = np.sum(flows, axis=0)
    run_off = [(flows[k:] * (1 + RATE) ** -np.arange(YEARS - k)).sum() for k in range(YEARS)]
    return np.concatenate(reserves), flows, np.array(run_off)


def book_of(policies, members, benefits):
    frames = {"polizas": policies, "integrantes": members, "beneficios_adicionales": benefits}
    tables = (typed("aseguradora", name, frame) for name, frame in frames.items())
    return build_book(*tables, ["emssa97"], published_udi(), DAY)


def couples(size):
    rng = np.random.default_rng(SEED)
    his_age = rng.integers(20, 86, size)
    her_age = np.clip(his_age + rng.integers(-8, 4, size), 20, None)
    monthly = rng.permutation(np.linspace(2000, 30_000, size))
    ids = pd.Series(np.arange(size)).astype(str).str.zfill(8)
    policies = pd.DataFrame({"poliza": ids, "seguro": "RCV", "fecha_emision": DAY, "cuantia_basica": monthly, "pmg": 0})
    born = (DAY.year - 1970 - np.stack([his_age, her_age], axis=1).ravel()).astype("datetime64[Y]")
    members = pd.DataFrame({"poliza": ids.repeat(2), "fecha_nacimiento": born.astype("datetime64[s]")})
    members = members.assign(parentesco=["titular", "conyuge"] * size, sexo=["H", "M"] * size, invalido=False)
    return book_of(policies, members, pd.DataFrame()), (his_age, her_age, 13 * monthly)


def families_peer(points, scale, chunk, threads):
    starts = range(0, len(points["policy"]), chunk)
    chunks = [{name: values[..., start : start + chunk] for name, values in points.items()} for start in starts]
    with ThreadPoolExecutor(threads) as pool:
        *reserves, flows = zip(*pool.map(partial(peer_families.value_chunk, scale), chunks), strict=True)
    return *(np.bincount(points["policy"], np.concatenate(each)) for each in reserves), np.sum(flows, axis=0)


def best_of(runs, repeats=12):
    """The best time of each run. They take turns, so that a busy moment does not fall on one alone."""
    times = dict.fromkeys(runs, np.inf)
    for _ in range(repeats):
        for name, run in runs.items():
            started = time.perf_counter()
            run()
            times[name] = min(times[name], time.perf_counter() - started)
    return times


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--policies", type=int, default=200_000)
    size = parser.parse_args().policies
    book, columns = couples(size)
    yearly, monthly = (
        Assumptions.of(resolve("cmg_2009", DAY, {"fraccionamiento": timing}), (built_in_basis(),))
        for timing in ("anual", "woolhouse")
    )
    ours = partial(value_book, book, yearly, DAY, published_udi().on(DAY))

    found, (reserves, flows, run_off) = ours(), peer(columns, size, 1)
    np.testing.assert_allclose(found.titular + found.survivors, reserves, rtol=1e-11)
    np.testing.assert_allclose(found.run_off.flow[:YEARS], flows, rtol=1e-11)
    np.testing.assert_allclose(found.run_off.reserve[:YEARS], run_off, rtol=1e-11)
    print(f"{size:,} policies; reserves and run-off agree to 1e-11")

    compare("couples", size, partial(peer, columns), ours, {"peer, whole book": partial(peer, columns, size, 1)})

    families = synthetic_book(size, DAY.year, SEED)
    mixed = book_of(families.policies, families.members, families.benefits)
    ours = partial(value_book, mixed, monthly, DAY, 1.0)
    theirs = partial(families_peer, peer_families.model_points(mixed, monthly, DAY, 1.0), monthly.scales[0])
    found, (reserves, additional, flows) = ours(), theirs(16384, 2)
    np.testing.assert_allclose(found.titular + found.survivors, reserves, rtol=1e-11)
    np.testing.assert_allclose(found.additional, additional, rtol=1e-11, atol=1e-9)
    np.testing.assert_allclose(found.run_off.flow[: len(flows)], flows, rtol=1e-11, atol=1e-6)
    print("The demo's families: reserves, additional benefits and payments agree to 1e-11")
    with reference.valuing_families(size) as before:
        times = compare("families", size, theirs, ours, {reference.COMMIT: before})
    ratio = times[reference.COMMIT] / times["calce, 2 thread(s)"]
    print(f"  and {ratio:.1f} times as fast as at {reference.COMMIT} (target 3)")


def compare(name, size, theirs, ours, others):
    tuned = {f"peer, chunks of {n}, {t} thread(s)": partial(theirs, n, t) for n in (4096, 16384) for t in (1, 2)}
    times = best_of(others | tuned | {f"calce, {t} thread(s)": partial(ours, Threads(t)) for t in (1, 2)})
    for run, seconds in times.items():
        print(f"{run:45}{seconds:8.3f} s {size / seconds:12,.0f} policies/s")
    ratio = min(map(times.get, tuned)) / times["calce, 2 thread(s)"]
    print(f"{name}: calce is {ratio:.1f} times as fast as the peer at its best (target {TARGET})")
    return times


if __name__ == "__main__":
    main()
