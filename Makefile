PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

.PHONY: install demo reproduce test test-install check

install: $(INSTALLED)

$(INSTALLED): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@

demo: install
	test -d out/campus || $(BIN)/hybridss example out/campus
	$(BIN)/hybridss solve out/campus --time-limit 10 -o out/timetable.csv --report out/timetable.html
	$(BIN)/hybridss validate out/campus out/timetable.csv
	@echo
	@echo "The campus is in out/campus and its timetable in out/timetable.csv. Open its page:"
	@echo "$(CURDIR)/out/timetable.html"

# Each of these, given on make's command line, becomes an option of `hybridss reproduce`.
PROFILE = claims
RUNS =
TIME_LIMIT =
METHODS =
WORKERS =
SCHEDULER =
OUT =
option = $(if $2,--$1 '$2')

reproduce: install
	$(strip $(BIN)/hybridss reproduce --profile $(PROFILE) $(call option,runs,$(RUNS)) \
	    $(call option,time-limit,$(TIME_LIMIT)) $(call option,methods,$(METHODS)) \
	    $(call option,workers,$(WORKERS)) $(call option,scheduler,$(SCHEDULER)) \
	    $(call option,output,$(OUT)))

test: install
	$(BIN)/python -m pytest

# Apart from the others, because these download the dependencies into a new environment.
test-install: install
	$(BIN)/python -m pytest -m install tests/packaging

check: test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
