PYTHON ?= python3
BIN := .venv/bin
# The oldest and the newest that mazegrade supports.
GCCS := gcc-9 gcc-16
JDKS := jdk-11 jdk-25
TOOLCHAINS ?= build/toolchains

.PHONY: demo test test-toolchains lint bench docs compiled

demo: .venv/.demo
	$(BIN)/python fixtures/demo.py build/demo

test: .venv/.dev compiled
	$(BIN)/pytest -n auto

# Slow, and not part of CI. It needs micromamba, and installs four toolchains of about 500 MB each.
test-toolchains: .venv/.dev compiled $(addprefix $(TOOLCHAINS)/,$(GCCS) $(JDKS))
	MAZEGRADE_TOOLCHAINS="$(abspath $(TOOLCHAINS))" $(BIN)/pytest tests/toolchains/same_marks.py

$(TOOLCHAINS)/gcc-%:
	micromamba create --yes --quiet --prefix "$(abspath $@)" --channel conda-forge gcc=$* gxx=$*

$(TOOLCHAINS)/jdk-%:
	micromamba create --yes --quiet --prefix "$(abspath $@)" --channel conda-forge openjdk=$*

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

bench: .venv/.bench compiled
	PATH="$$PWD/$(BIN):$$PATH" $(BIN)/python benchmarks/run_all.py

# Writes the reference for commands, keys, checks and presets from the code.
docs: .venv/.demo
	$(BIN)/python docs/generate.py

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
