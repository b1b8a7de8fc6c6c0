PYTHON ?= python3
ENGINE ?= docker
TESTS ?= tests/integration
UPGRADE_TESTS := $(addprefix tests/integration/procedures/,test_install.py test_released_jars.py)
RESTART_TESTS := $(addprefix tests/integration/,database/test_faults.py cli/test_demo.py)
SPARK_TESTS := tests/integration/spark
BIN := .venv/bin
READY := .venv/installed
SPARK_READY := .venv/spark-installed
SERVER := $(BIN)/python -m dcks_neo4j.database.server
BUILD := $(ENGINE) build $(BUILD_FLAGS) --file docker/Dockerfile

.PHONY: demo test test-unit test-integration test-upgrades test-restarts test-spark lint plugin images local-images test-2026 test-5.20 test-container environment spark-environment clean

demo: $(READY)
	$(BIN)/dcks demo

# Two halves side by side, once the solver is compiled for both.
test: $(READY)
	$(BIN)/python -c "from dcks_neo4j.solver import warm_up; warm_up()"
	$(MAKE) -j2 test-unit test-integration

test-unit: $(READY)
	$(BIN)/pytest -q --ignore tests/integration

test-integration: $(READY)
	$(BIN)/pytest -q $(TESTS) $(addprefix --ignore=,$(UPGRADE_TESTS) $(RESTART_TESTS) $(SPARK_TESTS))

# The installer and the released jars. Each needs a server of its own, so `make test` leaves them out.
test-upgrades: $(READY)
	$(BIN)/pytest -q $(UPGRADE_TESTS)

# Broken connections, restarts and the demo. They wait for servers, so `make test` leaves them out.
test-restarts: $(READY)
	$(BIN)/pytest -q $(RESTART_TESTS)

# Spark with two executor processes. Each search takes seconds, so `make test` leaves them out.
test-spark: $(SPARK_READY)
	$(BIN)/pytest -q $(SPARK_TESTS)

test-2026: $(READY)
	DCKS_TEST_NEO4J=2026 $(BIN)/pytest -q $(TESTS) --ignore=$(SPARK_TESTS)

test-5.20: $(READY)
	DCKS_TEST_NEO4J=5.20 $(BIN)/pytest tests/integration/database/test_editions.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

plugin: $(READY)
	$(SERVER) plugin build/dcks.jar

images: $(READY)
	$(BUILD) --target job --tag dcks-neo4j .
	$(BUILD) --target neo4j --tag dcks-neo4j-server:$$($(SERVER) version) .

# The same images, with Podman and without an image registry.
local-images test-container: export CONTAINERS_CONF := $(CURDIR)/docker/local/containers.conf
local-images: $(READY)
	docker/local/build-bases "$$($(SERVER) download)"
	$(MAKE) images ENGINE=podman BUILD_FLAGS="--network host --pull-never \
		--build-arg DEBIAN_IMAGE=localhost/dcks-base-debian \
		--build-arg NEO4J_IMAGE=localhost/dcks-base-neo4j"

test-container: local-images
	DCKS_TEST_NEO4J=container docker/local/with-podman $(BIN)/pytest -q $(TESTS) --ignore=$(SPARK_TESTS)

environment: $(READY)

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

spark-environment: $(SPARK_READY)

# Spark is a large download, so only its own tests wait for it.
$(SPARK_READY): $(READY)
	$(BIN)/pip install --quiet --editable '.[spark]'
	touch $@

clean:
	rm -rf .venv build dist
