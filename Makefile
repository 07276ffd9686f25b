STUDY ?= study1
PYTHON ?= python3

BIN := .venv/bin
DBSTUDY := $(BIN)/dbstudy
INSTALLED := .venv/installed
DEV_INSTALLED := .venv/installed-dev

.DEFAULT_GOAL := help
.PHONY: help demo try participant analyze reproduce bench test

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "  make %-12s %s\n", $$1, $$2}' Makefile

demo: $(INSTALLED) ## Run the pilot from stimuli to report, with simulated participants
	$(DBSTUDY) generate-stimuli --study pilot
	$(DBSTUDY) simulate --study pilot
	$(DBSTUDY) analyze --study pilot --simulated

try: $(INSTALLED) ## Brush a sample of MNIST yourself
	$(DBSTUDY) explore

test: $(DEV_INSTALLED) ## Run lint, types and tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy
	$(BIN)/pytest -q -n auto --maxprocesses 4

$(BIN)/python:
	$(PYTHON) -m venv .venv

$(INSTALLED): pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(DEV_INSTALLED): pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ $(INSTALLED)
