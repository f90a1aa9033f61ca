PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable

.PHONY: run test lint benchmarks league programs

# Options go in ARGS: make run ARGS="--port 8051"
run: .venv/has-jandor
	@exec $(BIN)/python app.py $(ARGS)

test: .venv/has-test programs
	$(BIN)/python -m pytest $(ARGS)

# The benchmarks import the tests' helpers, so type checking needs the test extra too.
lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: .venv/has-test programs
	$(BIN)/python -m benchmarks $(ARGS)

# Regenerates the table that the League page opens with.
league: .venv/has-jandor
	$(BIN)/python -m components.state.standings

programs:
	@sh tests/install-programs.sh

.venv/has-jandor: pyproject.toml | $(BIN)/pip
	@echo "Installing jandor and its dependencies in .venv"
	@$(INSTALL) .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/pip
	@echo "Installing jandor and its $* dependencies in .venv"
	@$(INSTALL) ".[$*]"
	@touch $@ .venv/has-jandor

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("jandor needs Python 3.11 or newer. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
