PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench compiled

demo: .venv/.demo
	$(BIN)/python fixtures/demo.py build/demo

test: .venv/.dev compiled
	$(BIN)/pytest -n auto

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.bench compiled
	PATH="$$PWD/$(BIN):$$PATH" $(BIN)/python benchmarks/run_all.py

# As pip does for a wheel. Where PYTHONDONTWRITEBYTECODE is set, each process would compile everything again.
compiled: | $(BIN)/python
	$(BIN)/python -m compileall -q grader reference

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.demo: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
