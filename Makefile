PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
DATA ?= ../shared/data
ONLY ?= cases flows qkp sukp
ROUNDS ?= 5000
SLOW = options/test_one_way results/test_reports results/test_frontier results/test_smoothing \
	cli/test_plugin_commands cli/test_bench
QUICK = $(addprefix tests/core/,model plugin options io solve results cli) \
	tests/contract/test_surface.py tests/docs/test_reference.py $(SLOW:%=--ignore tests/core/%.py)

.PHONY: demo test quick reference versions platforms fuzz cypher-25 lint bench neo4j-demo

demo: $(VENV)/has-plot
	$(BIN)/hyperdense dksh examples/shop/sales.csv --weight-column 'Unit price*Quantity' --sum-weights \
		--costs examples/shop/products.csv --names examples/shop/products.csv --budget 50 \
		--holdout examples/shop/sales-next.csv --explain

test: $(VENV)/has-test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadgroup

# What needs no server, no browser and no public data, and fails soonest when core is broken.
quick: $(VENV)/has-test
	$(BIN)/pytest -q -x -n auto --maxprocesses 4 --dist loadgroup $(QUICK)

reference: $(VENV)/has-test
	$(BIN)/python -m tests.docs.reference

versions: $(VENV)/has-test
	bash .ci/versions

platforms: $(BIN)/uv
	bash .ci/platforms

fuzz: $(VENV)/has-test
	HYPERDENSE_MUTATIONS=$(ROUNDS) $(BIN)/pytest -q -n auto tests/fuzz

cypher-25: $(VENV)/has-test
	bash .ci/cypher-25

lint: $(VENV)/has-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/has-dev
	for name in $(ONLY); do $(BIN)/python -m benchmarks.$$name --data "$(DATA)" || exit; done

neo4j-demo: $(VENV)/has-plot
	$(BIN)/python -m examples.neo4j_demo

$(BIN)/uv:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed.")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q --disable-pip-version-check uv

# uv is quick; pip is the one that knows a machine's own mirror.
$(VENV)/has-%: pyproject.toml | $(BIN)/uv
	$(BIN)/uv pip install -q --python $(BIN)/python -e '.[$*]' || $(BIN)/pip install -q -e '.[$*]'
	touch $@

# Python keeps the bytecode of what it imports, which makes every later start several times faster.
unexport PYTHONDONTWRITEBYTECODE
