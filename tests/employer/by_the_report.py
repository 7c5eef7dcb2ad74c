"""The obligation of one employee of the payroll export, with nothing but what its report says."""

from calendar import monthrange
from datetime import date
from math import ceil, floor

from calce.rules.tables import published_table

CAPS = (2714.25, 2828.50, 2932.75)


def years_since(day):
    start = date(2026, 1, 1)
    return (
        12 * (start.year - day.year) + start.month - day.month + (1 - day.day) / monthrange(day.year, day.month)[1]
    ) / 12


def minimum_wage(year, border):
    wage = 419.88 if border else 278.80
    for k in range(year + 1):
        wage *= 1.13 if k == 0 else 1.08 if k < 5 else 1.04
    return wage


def obligations(person):
    """The OBD of the prima de antigüedad and of the indemnización."""
    age, service = floor(years_since(person.fecha_nacimiento) + 0.5), years_since(person.fecha_ingreso)
    base, integrated, border = person.salario_diario, person.salario_integrado_diario, person.zona == "frontera"
    if min(abs(integrated - cap) for cap in CAPS) < 0.01:
        current = floor(service) + 1
        holidays = 10 + 2 * current if current <= 5 else 20 + 2 * ceil((current - 5) / 5)
        integrated = max(integrated, base * (1 + (15 + 0.25 * holidays) / 365))

    def pay(year):
        return max(base * 1.05 ** (year + 1), minimum_wage(year, border))

    def prima(year):
        return 12 * service * min(pay(year), 2 * minimum_wage(year, border))

    staying, owed, dismissal = 1.0, 0.0, 0.0
    for k in range(65 - age):
        x, t = age + k, k + 0.5
        death = published_table("emssa97")[person.sexo == "M"].q[x]
        turnover = 0.25 if x < 30 else 0.15 if x < 40 else 0.08 if x < 50 else 0.04 if x < 60 else 0
        leaving, dies, goes = 1 - (1 - death) * (1 - turnover), death * (1 - turnover / 2), turnover * (1 - death / 2)
        weight = staying * leaving / (dies + goes) * 1.0925**-t
        owed += weight * (dies + 0.2 * goes + 0.8 * goes * (service + t >= 15)) * prima(k)
        dismissal += weight * 0.2 * goes * (90 * service / (service + t) + 20 * service) * pay(k) * integrated / base
        staying *= 1 - leaving
    return owed + staying * prima(64 - age) * 1.0925 ** (age - 65), dismissal
