PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: example install test lint check-wheel interface validation

# Install, then run the main job.
example: install
	$(BIN)/pvaim optimize --weather example

install: $(VENV)/installed

test: $(VENV)/installed-dev
	bash .ci/install-browser
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal -rs

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check-wheel: $(VENV)/installed-dev
	bash .ci/check-wheel $(BIN)/python

# Publish the results' schemas, and pin what has been added to the public interface.
interface: $(VENV)/installed-dev
	$(BIN)/python tests/interface.py

validation: $(VENV)/installed-dev
	$(BIN)/python validation/write.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install -q -c constraints.txt -e .
	touch $@

$(VENV)/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install -q --no-compile -c constraints.txt -e '.[dev]'
	touch $@ $(VENV)/installed
