"""Value one policy, so that numba compiles the kernel during the install and not during the first close."""

import warnings

import pandas as pd

import calce

policy = {"poliza": "1", "seguro": "IV", "fecha_emision": "2010-05-20", "pmg": 3000, "pension_mensual": 4500}
widow = {"poliza": "1", "integrante": "1", "parentesco": "conyuge", "sexo": "M", "fecha_nacimiento": "1960-01-01"}
with warnings.catch_warnings(action="ignore"):
    calce.value(pd.DataFrame([policy]), pd.DataFrame([widow | {"invalido": "no"}]), on="2025-03-31", reglas="cmg_2009")
