PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-long lint bench clean

run: .venv/with-base
	@$(BIN)/relaysim run $(ARGS)

# The tests wait as well as compute, so three workers keep two cores busy.
test: .venv/with-test
	$(BIN)/pytest -n 3 -m "not long" $(ARGS)

test-long: .venv/with-test
	$(BIN)/pytest -m long $(ARGS)

lint: .venv/with-test .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-logo

# Also needs a C compiler, pkg-config, libmodbus-dev and chromium.
bench: .venv/with-test .venv/with-bench
	@$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf .venv build dist *.egg-info

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/with-base: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/with-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
