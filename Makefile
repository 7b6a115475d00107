# Shortcuts around CMake. Pass it more with CMAKE_FLAGS, as in CMAKE_FLAGS=-DBDD_WERROR=ON.
BUILD ?= build
JOBS ?= $(shell nproc)
CONFIGURE = cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING $(CMAKE_FLAGS)
COMPILE = cmake --build $(BUILD) --parallel $(JOBS)

.PHONY: all demo test sanitize bench bench-lp paper gpu-check lint with-tests
.NOTPARALLEL:

all:
	@cmake/install-packages build
	$(CONFIGURE)
	$(COMPILE) --target bdd-gpu

demo: all
	$(BUILD)/bdd-gpu generate california -o ca_instance.bin
	$(BUILD)/bdd-gpu solve --device 0 ca_instance.bin --output $(BUILD)/ca_result
	$(BUILD)/bdd-gpu verify ca_instance.bin $(BUILD)/ca_result

with-tests:
	@cmake/install-packages build test
	$(CONFIGURE) -DBDD_TESTS=ON

test: with-tests
	$(COMPILE)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error

sanitize:
	$(MAKE) test BUILD=$(BUILD)-sanitize \
	  CMAKE_FLAGS="$(CMAKE_FLAGS) -DBDD_SANITIZE=ON -DBDD_CUDA=OFF -DCMAKE_BUILD_TYPE=Checked"

bench: with-tests
	$(COMPILE) --target bdd-gpu lemon-solve
	python3 bench/compare.py $(ARGS)

$(BUILD)/bench-tools/ready: bench/requirements.txt
	@cmake/install-packages python
	python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

bench-lp: all $(BUILD)/bench-tools/ready
	$(BUILD)/bench-tools/bin/python bench/compare_lp.py $(ARGS)

paper: all $(BUILD)/bench-tools/ready
	$(BUILD)/bench-tools/bin/python bench/paper.py $(ARGS)

# For the owner of a GPU: every test on the card, and then its figures.
gpu-check: test
	$(BUILD)/bdd-gpu devices --self-test
	$(BUILD)/bdd-gpu bench --device 0 --no-fallback

lint: with-tests
	@cmake/install-packages lint python
	.ci/lint $(BUILD)
