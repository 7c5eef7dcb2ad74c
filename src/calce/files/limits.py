"""The largest input that calce accepts. Each is checked before the memory for it is taken."""

MEGABYTE = 2**20

FILE_BYTES = 8192 * MEGABYTE
ROWS = 50_000_000
COLUMNS = 1_000
CELLS = 500_000_000
LINE_BYTES = MEGABYTE
HEADER_ROWS = 100

UNPACKED_BYTES = 2048 * MEGABYTE
# Real workbooks unpack to about ten times their size. Small ones may do what they like.
EXPANSION = 200
FREE_EXPANSION_BYTES = 32 * MEGABYTE
SHEET_CELLS = 60_000_000
# One text may be stored once and shown in every cell.
SHEET_TEXT_BYTES = 512 * MEGABYTE

YAML_BYTES = MEGABYTE
YAML_DEPTH = 30
YAML_VALUES = 100_000
