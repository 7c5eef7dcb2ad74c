PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
COMPILE := $(BIN)/python -m compileall -q src assets data_contracts pipelines sql && $(BIN)/python tools/compile_kernel.py

.PHONY: demo test test-lowest lint bench wheel-check install install-dev

demo: install
	$(BIN)/calce demo --example actual

test: install-dev
	$(BIN)/python -m pytest -q -n 2 --dist loadscope

# The lower bounds of pyproject.toml, in an environment of their own. PYTHON picks the interpreter.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) tools/lowest.py > .venv-lowest/constraints.txt
	.venv-lowest/bin/python -m pip install --quiet --constraint .venv-lowest/constraints.txt --editable ".[dev]"
	.venv-lowest/bin/python -m pytest -q -n 2 --dist loadscope

lint: install-dev
	$(BIN)/python tools/lint.py

bench: $(VENV)/.bench
	$(BIN)/python benchmarks/run.py

wheel-check: install-dev
	$(BIN)/python tools/check_wheel.py

install: $(VENV)/.installed
install-dev: $(VENV)/.dev

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml setup.py constraints.txt | $(BIN)/python
	$(PIP) --editable .
	$(COMPILE)
	touch $@

$(VENV)/.dev: pyproject.toml setup.py constraints.txt | $(BIN)/python
	$(PIP) --editable ".[dev]"
	$(COMPILE)
	touch $@ $(VENV)/.installed

$(VENV)/.bench: pyproject.toml setup.py constraints.txt | $(BIN)/python
	$(PIP) --editable ".[bench]"
	$(COMPILE)
	touch $@ $(VENV)/.installed
