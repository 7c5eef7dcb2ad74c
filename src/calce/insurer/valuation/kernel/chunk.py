"""The kernel's entry points, each over one chunk of policies."""

from calce.core.arrays import Flags, Ints
from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.book import Role
from calce.insurer.valuation.curves import FIXED_ROWS, NOBODY, Curves
from calce.insurer.valuation.kernel.amounts import is_temporary
from calce.insurer.valuation.kernel.couples import roll_couple, value_couple
from calce.insurer.valuation.kernel.family import value_family
from calce.insurer.valuation.kernel.jit import entry
from calce.insurer.valuation.kernel.records import Couples, Families, Scratch, Sums


@entry
def find_rows(rows: Ints, curves: Curves, policy: Ints, table: Ints, age: Ints, year: Ints, counted: Flags) -> None:
    """Fill `rows[shift, member]`. `year` is by policy: that of its last anniversary."""
    for member in range(len(policy)):
        for shift in range(2):
            start = year[policy[member]] + shift - curves.first_year if curves.start_years > 1 else 0
            cohort = table[member] * curves.start_years + start
            row = FIXED_ROWS + cohort * curves.ages + min(age[member] + shift, curves.ages - 1)
            rows[shift, member] = row if counted[member] else NOBODY


@entry
def find_offsets(offsets: Ints, owners: Ints) -> None:
    """Fill zeroed `offsets` so that policy p owns the sorted `owners[offsets[p]:offsets[p + 1]]`."""
    for index in range(len(owners)):
        offsets[owners[index] + 1] = index + 1
    for p in range(1, len(offsets)):
        offsets[p] = max(offsets[p], offsets[p - 1])


@entry
def value_families(
    f: Families, curves: Curves, scales: tuple[Scale, Scale], w: Scratch, couples: Couples, sums: Sums
) -> None:
    """Value every policy of the chunk into `sums`. `sums.expected` is filled only if it has columns."""
    for p in range(len(f.branch)):
        titular = spouse = -1
        others = False
        for member in range(f.members[p], f.members[p + 1]):
            if f.rows[0, member] != NOBODY:
                sums.in_force[p] = True
                titular = member if f.role[member] == Role.titular.value else titular
                spouse = member if f.role[member] == Role.conyuge.value else spouse
                others |= f.role[member] > Role.conyuge.value
        if not sums.in_force[p]:
            continue
        # A pension that ends at an age is no annuity of the couple's.
        temporary = titular >= 0 and is_temporary(f.branch[p], scales[f.institute[p]])
        if others or temporary or f.benefits[p] < f.benefits[p + 1] or sums.expected.shape[1]:
            value_family(f, curves, scales[f.institute[p]], w, sums, p)
            # Once it has ended, so has the policy.
            if temporary and sums.titular[p] + sums.additional[p] == 0:
                age = (f.rows[1, titular] - FIXED_ROWS) % curves.ages
                sums.in_force[p] = age < scales[f.institute[p]].edad_fin_pension
        else:
            value_couple(f, curves, scales[f.institute[p]], couples, sums, p, titular, spouse)
    for slot in range(couples.used[0]):
        roll_couple(f, curves, couples, sums, slot)
