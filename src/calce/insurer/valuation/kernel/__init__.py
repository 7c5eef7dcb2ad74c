"""The compiled family valuation. `tests/insurer/valuation/enumeration.py` is its plain twin."""
