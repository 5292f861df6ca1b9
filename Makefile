# OR-Tools has wheels for these versions only.
FITS := import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))
PYTHONS := python3 python3.14 python3.13 python3.12 python3.11 python
PYTHON ?= $(shell for each in $(PYTHONS); do \
    $$each -c '$(FITS)' 2>/dev/null && echo $$each && break; done)
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

.PHONY: install demo reproduce test test-install lint check

install: $(INSTALLED)

$(INSTALLED): pyproject.toml
	@$(or $(PYTHON),false) -c '$(FITS)' 2>/dev/null || { echo "Python 3.11 to 3.14 is needed. \
	Install one of them, or name yours: make PYTHON=/path/to/python3.13" >&2; exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	@$(BIN)/python -c '$(FITS)' || { echo "$(VENV) has another Python: delete it." >&2; exit 1; }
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
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

# Apart from the others, because these download the dependencies into a new environment.
test-install: install
	$(BIN)/python -m pytest -m install tests/packaging

check: test lint

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
