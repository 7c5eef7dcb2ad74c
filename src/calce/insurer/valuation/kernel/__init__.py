"""The compiled family valuation. `tests/insurer/enumeration.py` is its plain twin."""
