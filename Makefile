PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# No idle threads, no compiling twice, and glibc keeps the memory of NumPy's temporaries.
THRIFTY := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= MALLOC_TRIM_THRESHOLD_=268435456 MALLOC_MMAP_THRESHOLD_=33554432
# A file stays on one worker, which shares its fixtures. The slow files of the dashboard start first.
PYTEST := $(THRIFTY) $(BIN)/python -m pytest -n 3 --dist loadfile --no-loadscope-reorder

.PHONY: run check test test-frameworks lint benchmarks league programs

# Options go in ARGS: make run ARGS="--port 8051"
run: .venv/has-jandor
	@exec $(BIN)/python app.py $(ARGS)

# The quick check, before a commit.
check: lint
	$(PYTEST) tests/jandor_core tests/test_imports.py -m "not slow" $(ARGS)

test: .venv/has-test programs
	$(PYTEST) $(ARGS)

# torch and JAX are large, so they have a target of their own.
test-frameworks: .venv/has-test .venv/has-frameworks
	$(PYTEST) tests/frameworks $(ARGS)

# The benchmarks import the tests' helpers, so type checking needs the test extra too.
lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: .venv/has-test .venv/has-frameworks programs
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
