PYTHON ?= python3
# Debian's own Python, which is the one that its graph-tool package is built for.
SYSTEM_PYTHON ?= /usr/bin/python3
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
BIN := .venv/bin
BUILD_INPUTS := pyproject.toml setup.py $(shell find mpc5 -name '_[a-z]*.py' -o -name '*.pxd')

.PHONY: demo test lint test-graph-tool test-wheel bench clean

demo: .venv/built
	$(BIN)/mpc5 solve examples/town.edges

test: .venv/tools
	$(BIN)/python -m pytest -q

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-graph-tool: .venv-graph-tool/built
	MPC5_NEED_GRAPH_TOOL=1 .venv-graph-tool/bin/python -P -m pytest -q --import-mode=append \
		tests/backends/test_graph_tool.py tests/approx/test_rescue.py tests/api/test_solver.py

test-wheel: dist/built
	PYTHON=$(PYTHON) bash .ci/check-install dist/*.whl

# GRAPHS is a folder of graph files, and ONLY names some of the benchmarks.
bench: .venv/tools
	$(BIN)/python -m benchmarks $(if $(GRAPHS),--graphs "$(GRAPHS)") $(ONLY)

clean:
	rm -rf .venv .venv-graph-tool build dist mpc5.egg-info
	find mpc5 -name '*.so' -delete

.venv/built: $(BUILD_INPUTS)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

# The extras are listed by name, since asking for ".[dev]" would compile the kernels again.
.venv/tools: .venv/built
	$(BIN)/python -c 'import tomllib; \
		extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; \
		print(*(r for each in extras.values() for r in each if not r.startswith("mpc5")), sep="\n")' > $@.txt
	$(BIN)/pip install -q -r $@.txt
	touch $@

dist/built: .venv/tools $(shell find mpc5 -name '*.py')
	rm -rf dist
	$(BIN)/python -m build --quiet
	touch $@

# Debian 12's graph-tool crashes beside numpy 2.
.venv-graph-tool/built: dist/built
	$(SYSTEM_PYTHON) -c 'import graph_tool, ensurepip' 2>/dev/null && $(SYSTEM_PYTHON)-config --includes >/dev/null || \
		{ $(SUDO) apt-get update -qq && \
		$(SUDO) apt-get install -y -qq --no-install-recommends python3-graph-tool python3-venv python3-dev; }
	$(SYSTEM_PYTHON) -m venv --clear --system-site-packages .venv-graph-tool
	@# The wheel fits if both Pythons have the same version. If not, the source is built again.
	.venv-graph-tool/bin/pip install -q 'numpy<2' pytest dist/*.whl || \
		.venv-graph-tool/bin/pip install -q 'numpy<2' pytest dist/*.tar.gz
	touch $@
