# Everything is installed into $(VENV); nothing outside this folder changes.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet
# The default editable install adds an import hook, which slows every start.
EDITABLE := --no-build-isolation --config-settings editable_mode=compat --editable
BUILD := $(BIN)/python setup.py --quiet build_ext --inplace
NATIVE = $(shell find csrc tests benchmarks -name '*.cpp' -o -name '*.hpp')

.PHONY: run build test lint format clean

run: build
	$(BIN)/python -m mincut_cli examples/ring-of-cliques.metis --balanced

$(VENV)/runtime: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) 'setuptools>=77' 'cython>=3.1'
	$(BUILD)
	$(INSTALL) $(EDITABLE) .
	touch $@

# Installs one of the optional groups of pyproject.toml.
$(VENV)/extra-%: $(VENV)/runtime
	$(INSTALL) $(EDITABLE) '.[$*]'
	touch $@

build: $(VENV)/runtime
	$(BUILD)

test: export ALLMINCUTS_WERROR = 1
test: build lint
	$(BIN)/pytest -q -n auto

lint: $(VENV)/extra-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/cython-lint mincut_cli
	$(BIN)/clang-format --dry-run --Werror $(NATIVE)
	$(BIN)/mypy

format: $(VENV)/extra-dev
	$(BIN)/ruff check --fix --quiet --exit-zero .
	$(BIN)/ruff format --quiet .
	$(BIN)/clang-format -i $(NATIVE)

clean:
	rm -rf build dist *.egg-info mincut_cli/_native/*.so

-include tests/native/*.mk benchmarks/*.mk
