"""A synthetic portfolio, given by titles, coupon and price.

The UDIBONOS' series, maturities and coupons are Banco de México's. All the rest is made up.
"""

from datetime import date, timedelta

import pandas as pd

from calce.insurer.holdings.bonds import Bond
from calce.rules.udi import published_udi

# Maturity, coupon, share of the portfolio and quoted yield.
_UDIBONOS = (
    (date(2028, 11, 30), 0.04, 0.02, 0.036),
    (date(2029, 8, 30), 0.04, 0.02, 0.038),
    (date(2031, 11, 27), 0.0275, 0.04, 0.040),
    (date(2034, 8, 24), 0.04, 0.04, 0.041),
    (date(2035, 11, 22), 0.045, 0.05, 0.041),
    (date(2040, 11, 15), 0.04, 0.10, 0.042),
    (date(2043, 11, 12), 0.0325, 0.09, 0.042),
    (date(2046, 11, 8), 0.04, 0.11, 0.042),
    (date(2050, 11, 3), 0.04, 0.12, 0.043),
    (date(2054, 10, 29), 0.04, 0.11, 0.043),
    (date(2057, 10, 11), 0.04, 0.16, 0.043),
)
# The same, after the issuer, its kind, its sector and its credit group.
_OTHERS = (
    ("FICTICIA ENERGIA", "estatal", "Energía", "II", date(2033, 6, 16), 0.05, 0.04, 0.052),
    ("FICTICIA VIAL", "otro", "Carreteras", "II", date(2038, 4, 15), 0.055, 0.035, 0.056),
    ("FICTICIA VIVIENDA", "otro", "Vivienda", "III", date(2030, 9, 19), 0.05, 0.025, 0.051),
)
_CETES_SHARE, _CETES_YIELD, _CETES_DAYS = 0.04, 0.07, 91
# Those that mature before this year are held at market, which makes them short-term.
_HELD_FROM = 2032
_FEDERAL = {"tipo_emisor": "federal", "grupo_credito": "I"}
_DIRTY_DECIMALS = 6

REAL_YIELD = sum(share * quoted for *_, share, quoted in (*_UDIBONOS, *_OTHERS)) / (1 - _CETES_SHARE)


def holdings(day: date, worth: float) -> pd.DataFrame:
    """The table `inversiones`, worth about `worth` on `day`."""

    def held(currency: str, maturity: date, coupon: float, share: float, quoted: float) -> dict[str, object]:
        face, unit = (100, published_udi().on(day)) if currency == "UDI" else (10, 1.0)
        bond = Bond(face, coupon, (maturity - day).days, simple=not coupon)
        price = round(bond.dirty_price(quoted) * unit, _DIRTY_DECIMALS)
        return {
            "serie": f"{maturity:%y%m%d}",
            "titulos": round(share * worth / price),
            "valor_nominal": face,
            "tasa_cupon": coupon,
            "precio_sucio": price,
            "fecha_vencimiento": maturity,
            "moneda": currency,
            "valuacion": "mercado" if maturity.year < _HELD_FROM else "vencimiento",
            "vinculado": "no",
            "extranjero": "no",
        }

    cetes = held("MXN", day + timedelta(_CETES_DAYS), 0.0, _CETES_SHARE, _CETES_YIELD)
    rows: list[dict[str, object]] = [
        {"instrumento": "CETES a 91 días", "tipo_valor": "BI", "emisora": "CETES", **cetes, **_FEDERAL}
    ]
    rows += [{"tipo_valor": "S", "emisora": "UDIBONO", **held("UDI", *terms), **_FEDERAL} for terms in _UDIBONOS]
    rows += [
        {
            "tipo_valor": "91" if kind == "otro" else "95",
            "emisora": issuer,
            **held("UDI", maturity, coupon, share, quoted),
        }
        | {"tipo_emisor": kind, "grupo_credito": credit, "sector": sector, "grupo": issuer}
        for issuer, kind, sector, credit, maturity, coupon, share, quoted in _OTHERS
    ]
    return pd.DataFrame(rows)
