PYTHON ?= python3
BIN := .venv/bin

.PHONY: check test lint bench audit

check: .venv/installed
	$(BIN)/psverify check

test: .venv/installed
	$(BIN)/pytest -q -n auto

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed
	$(BIN)/pip install --quiet --editable ".[bench]"
	$(BIN)/python -m benchmarks

audit: .venv/installed
	$(BIN)/python -m psverify.display.audit_page > docs/audit.md

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
