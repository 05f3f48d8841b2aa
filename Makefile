# Every target installs what it needs, and no more, in .venv.
PYTHON ?= python3
# "pinned" for those in requirements/pins.txt, or "newest" for the newest that pyproject.toml allows.
VERSIONS ?= pinned
# "uv", which leaves the work to pip wherever it must, or "pip".
INSTALLER ?= uv
ifeq ($(filter pinned newest,$(VERSIONS)),)
$(error VERSIONS must be pinned or newest)
endif

BIN := .venv/bin
READY := .venv/.$(VERSIONS)-run
READY_TO_TEST := .venv/.$(VERSIONS)-test
READY_TO_LINT := .venv/.$(VERSIONS)-lint
# Without bytecode on disk, each of our many child processes would compile what it imports.
unexport PYTHONDONTWRITEBYTECODE
# A test that hangs prints its threads and fails, even if it holds the GIL.
WATCHDOG := -o faulthandler_timeout=300 -o faulthandler_exit_on_timeout=true

.PHONY: census knots links cusped publish-census publish-knots publish-links publish-cusped
.PHONY: catalogue reference test test-recovery test-slow test-cluster lint bench docs install pins
# Two installs must not write to .venv at once.
.NOTPARALLEL:

# Options go in ARGS, as in: make census ARGS="--config configs/slurm.toml"
census: $(READY)
	$(BIN)/heegaard census --out results/census $(ARGS)

knots: CENSUS := HTLinkExteriors --cusps 1 --limit 59937
links: CENSUS := HTLinkExteriors --min-cusps 2
cusped: CENSUS := OrientableCuspedCensus
knots links cusped: $(READY)
	$(BIN)/heegaard census --census $(CENSUS) --out results/$@ $(ARGS)

# Replaces a published table by the one in results/, if every row and name passes and none is worse.
# Only `heegaard publish` copies, and it has no option that checks less, so ARGS cannot skip a check.
publish-census: PUBLISHED := results/published
publish-knots publish-links publish-cusped: PUBLISHED = results/published/$*
publish-census publish-knots publish-links publish-cusped: publish-%: $(READY)
	$(BIN)/heegaard publish results/$* $(PUBLISHED) $(ARGS)
	if cmp -s results/$*/genus.parquet $(PUBLISHED)/genus.parquet; then $(MAKE) catalogue; fi

# Remakes the tables that heegaard_census.published() reads.
catalogue: $(READY_TO_TEST)
	$(BIN)/python -m heegaard_census.catalogue.packing results/published

# Builds the manual as a site. Open build/docs/index.html.
docs: .venv/.$(VERSIONS)-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/docs

# Remakes docs/certificates.md and docs/trust.md from the code.
reference: $(READY_TO_TEST)
	$(BIN)/python docs/make_reference.py

test: $(READY_TO_TEST)
	$(BIN)/pytest -n 2 --dist worksteal $(WATCHDOG) $(ARGS)

test-recovery: $(READY_TO_TEST)
	$(BIN)/pytest -n 2 --dist worksteal -m recovery $(WATCHDOG) $(ARGS)

test-slow: $(READY_TO_TEST)
	$(BIN)/pytest -n 2 -m slow $(ARGS)

# Needs SLURM's and munge's programs, though not their services: see docs/clusters.md.
test-cluster: $(READY_TO_TEST)
	$(BIN)/pytest -m cluster $(WATCHDOG) $(ARGS)

lint: $(READY_TO_LINT)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python tests/layout.py

bench: $(READY_TO_TEST)
	$(BIN)/python tests/bench/first_run.py
	$(BIN)/python tests/bench/search.py
	$(BIN)/python tests/bench/half_turns.py
	$(BIN)/python tests/bench/gluings.py
	$(BIN)/python tests/bench/released.py
	$(BIN)/python tests/bench/short_cusped.py
	$(BIN)/python tests/bench/lookup.py
	$(BIN)/python tests/bench/verifying.py
	$(BIN)/python tests/bench/scaling.py
	$(BIN)/python tests/bench/refusals.py

install: $(READY)

# The name that `make install` had in earlier releases.
.venv/.installed: $(READY)

# Remakes the pins after a change to pyproject.toml. To raise them all: make pins ARGS=--upgrade
pins: | $(BIN)/pip
	$(BIN)/python requirements/install.py pins $(ARGS)

# A file such as .venv/.pinned-test records an install, which undoes those of the other versions.
.venv/.$(VERSIONS)-%: pyproject.toml requirements/pins.txt | $(BIN)/pip
	@rm -f .venv/.$(filter-out $(VERSIONS),pinned newest)-*
	$(BIN)/python requirements/install.py $(VERSIONS) $* --installer $(INSTALLER)
	@touch .venv/.$(VERSIONS)-run $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and "Python 3.11 to 3.14 is needed; name it, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
