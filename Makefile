PYTHON ?= python3

BIN := .venv/bin
DBSTUDY := $(BIN)/dbstudy
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
INSTALLED := .venv/installed
DEV_INSTALLED := .venv/installed-dev

PAPER_STUDIES := study1 study2
SIMULATED_REPORTS := $(PAPER_STUDIES:%=results/%/simulated/report/report.html)
WITH_RECORDS := $(strip $(foreach s,$(PAPER_STUDIES) pilot,$(if $(wildcard results/$s/*.jsonl),$s)))
SEAT = --study "$(or $(STUDY),study1)" $(if $(SLOT),--slot "$(SLOT)")
ON_A_SCREEN := $(if $(DISPLAY),,$(if $(shell command -v xvfb-run),xvfb-run -a -s "-screen 0 3840x2160x24"))

# Without cached bytecode, every start would compile the libraries again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help demo try participant analyze reproduce bench test

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "  make %-12s %s\n", $$1, $$2}' Makefile

demo: $(INSTALLED) ## Run the pilot from stimuli to report, with simulated participants
	$(DBSTUDY) generate-stimuli --study pilot
	$(DBSTUDY) simulate --study pilot
	$(DBSTUDY) analyze --study pilot --simulated

try: $(INSTALLED) ## Brush a sample of MNIST yourself
	$(DBSTUDY) explore

participant: $(INSTALLED) ## Seat a participant: ID=P01 [STUDY=study1] [SLOT=3]
	$(if $(ID),,$(error Give the participant's ID, as in: make participant ID=P01 STUDY=study1))
	$(DBSTUDY) generate-stimuli --for "$(ID)" $(SEAT)
	$(DBSTUDY) run-participant "$(ID)" $(SEAT)

analyze: $(INSTALLED) ## Report on real participants, in STUDY= or each bundled study that has any
	@for study in $(if $(STUDY),"$(STUDY)",$(or $(WITH_RECORDS),study1)); do \
	  $(DBSTUDY) analyze --study "$$study" || exit; \
	done

# Generating and simulating skip what is done by themselves. A second make then sees the records.
reproduce: $(INSTALLED) ## Run both of the paper's studies, with simulated participants
	@for study in $(PAPER_STUDIES); do \
	  $(DBSTUDY) generate-stimuli --study $$study && $(DBSTUDY) simulate --study $$study || exit; \
	done
	@$(MAKE) --no-print-directory $(SIMULATED_REPORTS)
	@printf 'SIMULATED report: %s\n' $(SIMULATED_REPORTS)

.SECONDEXPANSION:
$(SIMULATED_REPORTS): results/%/simulated/report/report.html: \
  $$(wildcard results/$$*/simulated/*.*) stimuli/%/manifest.csv \
  $$(shell find study/dbstudy/analysis study/dbstudy/paper -type f ! -path '*/__pycache__/*')
	$(DBSTUDY) analyze --study $* --simulated

bench: $(DEV_INSTALLED) ## Measure speed and memory; ONLY="frames lens" runs some groups
	$(ON_A_SCREEN) $(BIN)/python -m benchmarks $(ONLY)

# The techniques compile while mypy runs, so that each test process need not do it.
test: $(DEV_INSTALLED) ## Run lint, types and tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/python -c 'from dbstudy.brushing.warmup import warm_up; warm_up()' & \
	  $(BIN)/mypy; status=$$?; wait; exit $$status
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo 'dbstudy needs Python 3.11 or later. Name one, as in: make PYTHON=python3.13'; exit 1; }
	$(PYTHON) -m venv .venv

$(INSTALLED): pyproject.toml | $(BIN)/python
	$(PIP) --editable .
	@touch $@

# uv is several times as fast as pip, but does not read pip's settings, such as a proxy's.
$(DEV_INSTALLED): pyproject.toml | $(BIN)/python
	$(PIP) uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --editable '.[dev]' || \
	  $(PIP) --no-compile --editable '.[dev]'
	@touch $@ $(INSTALLED)
