"""Reading a company's own export as the contracts' tables, by what `columnas` says of it."""
