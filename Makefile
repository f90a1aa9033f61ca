PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# No idle threads, no compiling twice, and glibc keeps the memory of NumPy's temporaries.
THRIFTY := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= MALLOC_TRIM_THRESHOLD_=268435456 MALLOC_MMAP_THRESHOLD_=33554432
PYTEST := $(THRIFTY) $(BIN)/python -m pytest

.PHONY: run check test test-core test-dashboard test-frameworks lint benchmarks league programs

# Options go in ARGS: make run ARGS="--port 8051"
run: .venv/has-jandor
	@exec $(BIN)/python app.py $(ARGS)

# The quick check, before a commit.
check: lint
	$(PYTEST) -n 2 --dist loadfile tests/jandor_core tests/test_imports.py -m "not slow" $(ARGS)

# Side by side, so that the core's tests compute while the dashboard's wait.
test: .venv/has-test programs
ifdef ARGS
	$(PYTEST) $(ARGS)
else
	@$(MAKE) --no-print-directory --jobs 2 --keep-going test-core test-dashboard
endif

test-core: .venv/has-test
	$(PYTEST) --quiet --ignore tests/components

test-dashboard: .venv/has-test programs
	$(PYTEST) --quiet -n 2 --dist worksteal tests/components

# torch and JAX are large, so they have a target of their own.
test-frameworks: .venv/has-test .venv/has-frameworks
	$(PYTEST) -n 2 --dist loadfile tests/frameworks $(ARGS)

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
