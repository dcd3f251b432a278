PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint

demo: $(VENV)/.has-package
	mkdir -p demo
	$(BIN)/partsym solve -m 9 -t 4 -r 5 -k 256 -o demo/optimal.json
	$(BIN)/partsym design -m 9 -t 3 -r 5 -k 256 --max-projected 85 -o demo/designed.json
	$(BIN)/partsym solve -m 9 -t 3 -k 256 --structure chain --min-distance 24 -o demo/chain.json
	$(BIN)/partsym verify demo
	$(BIN)/partsym simulate demo/optimal.json demo/designed.json demo/chain.json polar:9,256 \
		--channel bec --at 0.36:0.44:0.02 --decoder pa:16 -o demo/results.csv
	$(BIN)/partsym plot demo/results.csv -o demo/results.png

test: $(VENV)/.has-test
	$(BIN)/python -m pytest -q -n 2 --dist worksteal

lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-package: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
