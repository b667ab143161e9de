PYTHON ?= python3
# Debian's own Python, which is the one that its graph-tool package is built for.
SYSTEM_PYTHON ?= /usr/bin/python3
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
BIN := .venv/bin
BUILD_INPUTS := pyproject.toml setup.py $(shell find mpc5 -name '_[a-z]*.py' -o -name '*.pxd' -o -name '*.h')
SOURCES := $(BUILD_INPUTS) MANIFEST.in $(shell find mpc5 -name '*.py')
# Runs the tests on the installed package, and not on the checkout that they lie in.
INSTALLED := PYTHONSAFEPATH=1
KERNEL_TESTS := tests/test_checked.py tests/core tests/approx tests/search tests/io \
	tests/drawing/test_layout.py
WHEELS := build/checked/dist
FLAGS := $(MPC5_CHECKED);$(CFLAGS);$(LDFLAGS)

.PHONY: demo test lint test-checked test-graph-tool test-wheel test-oldest bench clean FORCE

demo: .venv/built
	$(BIN)/mpc5 solve examples/town.edges

test: .venv/dev
	$(BIN)/python -m pytest -q

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# A kernel's last words go to the process's own stream, which pytest must therefore leave alone.
test-checked: build/checked/installed
	$(INSTALLED) MPC5_CHECKED=1 PYTHONPATH=$(CURDIR)/build/checked/site \
		$(BIN)/python -m pytest -q --import-mode=append --capture=sys $(KERNEL_TESTS)

test-graph-tool: .venv-graph-tool/built
	$(INSTALLED) MPC5_NEED_GRAPH_TOOL=1 .venv-graph-tool/bin/python -m pytest -q --import-mode=append \
		tests/backends/test_graph_tool.py tests/approx/test_rescue.py tests/api/test_solver.py

test-wheel: $(WHEELS)/built
	PYTHON=$(PYTHON) bash .ci/check-install $(WHEELS)/*.whl

# Not in CI, since it compiles the kernels once more and runs every test again.
test-oldest: .venv-oldest/built
	cd .venv-oldest && bin/python -m pytest -q --import-mode=append --disable-warnings ../tests

# GRAPHS is a folder of graph files, and ONLY names some of the benchmarks.
bench: .venv/dev .venv/bench
	$(BIN)/python -m benchmarks $(if $(GRAPHS),--graphs "$(GRAPHS)") $(ONLY)

clean:
	rm -rf .venv .venv-graph-tool .venv-oldest build dist mpc5.egg-info
	find mpc5 -name '*.so' -delete

# Its date changes only with its content, which is every setting that the compiler sees.
.venv/flags: FORCE
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@echo '$(FLAGS)' | cmp -s - $@ || echo '$(FLAGS)' > $@

.venv/built: $(BUILD_INPUTS) .venv/flags
	$(BIN)/pip install -q -e .
	touch $@

.venv/dev .venv/bench: .venv/built
	$(BIN)/python .ci/requirements $(@F) > $@.txt
	$(BIN)/pip install -q -r $@.txt
	touch $@

# One wheel, built from the source distribution with the checks on, serves every test of an
# installed package. So the kernels are compiled twice in all.
$(WHEELS)/built: .venv/dev $(SOURCES)
	rm -rf $(WHEELS)
	MPC5_CHECKED=1 $(BIN)/python -m build --quiet --outdir $(WHEELS)
	touch $@

build/checked/installed: $(WHEELS)/built
	rm -rf build/checked/site
	$(BIN)/pip install -q --no-deps --target build/checked/site $(WHEELS)/*.whl
	touch $@

# Debian 12's graph-tool crashes beside numpy 2.
.venv-graph-tool/built: $(WHEELS)/built
	$(SYSTEM_PYTHON) -c 'import graph_tool, ensurepip' 2>/dev/null && $(SYSTEM_PYTHON)-config --includes >/dev/null || \
		{ $(SUDO) apt-get update -qq && \
		$(SUDO) apt-get install -y -qq --no-install-recommends python3-graph-tool python3-venv python3-dev; }
	$(SYSTEM_PYTHON) -m venv --clear --system-site-packages .venv-graph-tool
	@# The wheel fits if both Pythons have the same version. If not, the source is built again.
	.venv-graph-tool/bin/pip install -q 'numpy<2' pytest $(WHEELS)/*.whl || \
		.venv-graph-tool/bin/pip install -q 'numpy<2' pytest $(WHEELS)/*.tar.gz
	touch $@

.venv-oldest/built: $(SOURCES)
	$(PYTHON) -m venv --clear .venv-oldest
	$(PYTHON) .ci/requirements --oldest test > .venv-oldest/pins.txt
	.venv-oldest/bin/pip install -q build -r .venv-oldest/pins.txt
	.venv-oldest/bin/python -m build --quiet --no-isolation --outdir .venv-oldest/dist
	.venv-oldest/bin/pip install -q --no-deps .venv-oldest/dist/*.whl
	touch $@
