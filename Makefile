# Shortcuts around CMake. Pass it more with CMAKE_FLAGS, as in CMAKE_FLAGS=-DBDD_WERROR=ON.
BUILD ?= build
JOBS ?= $(shell nproc)
CONFIGURE = cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING $(CMAKE_FLAGS)
COMPILE = cmake --build $(BUILD) --parallel $(JOBS)
CTEST = ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error
# Python environments, for the tests and checks, and for the benchmarks.
TOOLS = $(abspath $(BUILD))/tools
BENCH_TOOLS = $(abspath $(BUILD))/bench-tools
FUZZ_SECONDS ?= 600
WAYS ?= deb cmake wheel git

.PHONY: all mpi demo with-tests test sanitize race fuzz lint wheel packages bench bench-national bench-lp bench-large-lp bench-batch bench-planning bench-mpi bench-reading paper gpu-check
.NOTPARALLEL:

all:
	@cmake/install-packages build gis
	$(CONFIGURE)
	$(COMPILE) --target bdd-gpu

mpi: all
	@cmake/install-packages mpi
	$(CONFIGURE) -DBDD_MPI=ON
	$(COMPILE) --target bdd-gpu-mpi

demo: all
	$(BUILD)/bdd-gpu generate california -o ca_instance.bin
	$(BUILD)/bdd-gpu solve --device 0 ca_instance.bin --output $(BUILD)/ca_result
	$(BUILD)/bdd-gpu verify ca_instance.bin $(BUILD)/ca_result

$(TOOLS)/ready: tests/requirements.txt
$(BENCH_TOOLS)/ready: bench/requirements.txt
$(TOOLS)/ready $(BENCH_TOOLS)/ready:
	@cmake/install-packages python
	python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

with-tests: $(TOOLS)/ready
	@cmake/install-packages build gis mpi test
	$(CONFIGURE) -DBDD_TESTS=ON -DBDD_MPI=ON -DBDD_PYTHON=ON -DPython_EXECUTABLE=$(TOOLS)/bin/python

test: with-tests
	$(COMPILE)
	$(CTEST)

sanitize: BUILD := $(BUILD)-sanitize
sanitize:
	@cmake/install-packages build gis test
	$(CONFIGURE) -DBDD_TESTS=ON -DBDD_SANITIZE=ON -DBDD_CUDA=OFF -DCMAKE_BUILD_TYPE=Checked
	$(COMPILE)
	$(CTEST)

# LLVM's OpenMP tells ThreadSanitizer of its barriers through Archer; GCC's cannot. Clang 14's
# ThreadSanitizer needs the address layout that setarch fixes.
race: BUILD := $(BUILD)-race
race:
	@cmake/install-packages build gis test clang
	$(CONFIGURE) -DBDD_RACE=ON -DBDD_CUDA=OFF -DCMAKE_BUILD_TYPE=Checked -DCMAKE_CXX_COMPILER=clang++
	$(COMPILE) --target bdd-race
	TSAN_OPTIONS="halt_on_error=1 ignore_noninstrumented_modules=1" OMP_WAIT_POLICY=passive \
	  setarch -R $(BUILD)/bdd-race

fuzz: BUILD := $(BUILD)-fuzz
fuzz:
	@cmake/install-packages build clang
	$(CONFIGURE) -DBDD_FUZZ=ON -DBDD_SANITIZE=ON -DBDD_CUDA=OFF -DCMAKE_BUILD_TYPE=Checked \
	  -DCMAKE_CXX_COMPILER=clang++
	$(COMPILE) --target bdd-fuzz
	ls tests/fuzz/corpus | xargs -P $(JOBS) -n 1 tests/fuzz/run $(BUILD) $(FUZZ_SECONDS)

lint: $(TOOLS)/ready
	@cmake/install-packages build gis mpi test lint
	.ci/lint $(BUILD)

wheel: $(TOOLS)/ready
	cmake/build-wheel $(TOOLS) $(BUILD)/wheel

packages: CMAKE_FLAGS += -DBDD_CUDA_ALL_CARDS=ON
packages: all $(TOOLS)/ready
	tests/check-packages $(BUILD) $(WAYS)

bench: with-tests $(BENCH_TOOLS)/ready
	$(COMPILE) --target bdd-gpu lemon-solve _core
	$(BENCH_TOOLS)/bin/python bench/compare.py $(ARGS)

bench-national: with-tests $(BENCH_TOOLS)/ready
	$(BENCH_TOOLS)/bin/python bench/national.py $(ARGS)

bench-lp: with-tests $(BENCH_TOOLS)/ready
	$(COMPILE) --target bdd-gpu lemon-solve
	$(BENCH_TOOLS)/bin/python bench/compare_lp.py $(ARGS)

bench-large-lp: all $(BENCH_TOOLS)/ready
	$(BENCH_TOOLS)/bin/python bench/large_lps.py $(ARGS)

bench-batch: all $(BENCH_TOOLS)/ready
	$(BENCH_TOOLS)/bin/python bench/batches.py $(ARGS)

bench-planning: with-tests $(BENCH_TOOLS)/ready
	$(COMPILE) --target bdd-gpu lemon-solve
	$(BENCH_TOOLS)/bin/python bench/planning.py $(ARGS)

bench-mpi: mpi $(BENCH_TOOLS)/ready
	$(BENCH_TOOLS)/bin/python bench/ranks.py $(ARGS)

bench-reading: all $(BENCH_TOOLS)/ready
	$(BENCH_TOOLS)/bin/python bench/reading.py

paper: all $(BENCH_TOOLS)/ready
	$(BENCH_TOOLS)/bin/python bench/paper.py $(ARGS)

# For the owner of a GPU: every test on the card, and then its figures.
gpu-check: test
	$(BUILD)/bdd-gpu devices --self-test
	$(BUILD)/bdd-gpu bench --device 0 --no-fallback
