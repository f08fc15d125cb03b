# docs/development.md describes the targets.

PKGS ?= ./...
BENCH ?= .

.PHONY: build test lint generate bench

build:
	go build -o bin/qcfast ./cmd/qcfast

# With the profile, every package would be compiled a second time.
test:
	go test -pgo=off $(PKGS)

# Builds the release archives in dist/: make dist TARGETS='linux/amd64 darwin/arm64'
.PHONY: dist check-install check-slurm
dist:
	go run ./internal/tools/dist $(if $(TARGETS),-targets '$(TARGETS)')

# Runs the main job from an archive and from go install, outside the checkout.
check-install:
	.ci/checks/install

# Runs job arrays on a Slurm of its own, and requeues a task. It needs root.
check-slurm: build
	FRAMES=$(FRAMES) .ci/checks/slurm bin/qcfast

# Also writes and reads back the large standard codes in every format.
.PHONY: test-long
test-long:
	QCFAST_LONG=1 go test -pgo=off -timeout 1h $(PKGS)

lint:
	go vet $(PKGS)
	golangci-lint run --allow-parallel-runners $(PKGS)

generate:
	go generate ./...

# One package at a time, so that benchmarks do not compete for cores.
bench:
	go test -p 1 -run '^$$' -bench '$(BENCH)' $(PKGS)

# Saves this CPU's baseline, and judges the working tree against it, or in turn
# against a commit: make compare BASE=main RUN=Decoder
.PHONY: baseline compare
baseline: build
	bin/qcfast bench --out profiles

compare: build
ifdef BASE
	rm -rf out/base && mkdir -p out/base && git archive '$(BASE)' | tar -x -C out/base
	go build -C out/base -buildvcs=false -o ../qcfast-base ./cmd/qcfast && rm -r out/base
	bin/qcfast bench compare out/qcfast-base bin/qcfast --run '$(value RUN)'
else
	mkdir -p out && bin/qcfast bench --run '$(value RUN)' --out out/current.txt
	bin/qcfast bench compare profiles out/current.txt --run '$(value RUN)'
endif

# Writes the profile with which go build optimises the command. Naming the program
# to pprof keeps this machine's path out of it.
.PHONY: pgo
pgo:
	go build -pgo=off -trimpath -o bin/qcfast ./cmd/qcfast
	mkdir -p out
	bin/qcfast bench --run '^(Chain|Shifts|Coefficients|Cycles|LightWords|TrappingSets)' --count 20 --cpuprofile out/bench.prof >/dev/null
	go tool pprof -proto -output cmd/qcfast/default.pgo bin/qcfast out/bench.prof

# Tries the gate on a slowdown of 10% and on none, and records the samples that make test replays.
.PHONY: check-gate
check-gate:
	QCFAST_GATE_TRIALS=1 go test -count 1 -timeout 0 -v -run LiveTrials ./internal/bench/baseline

# Runs tests on an emulated AVX-512 CPU: make test-avx512 PKGS=./kernels RUN=Gather
.PHONY: test-avx512
test-avx512: PKGS = ./kernels
test-avx512:
	.ci/bochs/run '$(or $(value RUN),.)' $(PKGS)

# Runs tests on an emulated arm64 CPU: make test-neon PKGS=./kernels RUN=Gather
.PHONY: test-neon estimate-neon
test-neon: PKGS = ./kernels
test-neon:
	GOARCH=arm64 QCFAST_TEST_ALL_VARIANTS=1 go test -pgo=off -short -exec qemu-aarch64 -run '$(or $(value RUN),.)' $(PKGS)

# Prints llvm-mca's estimates for NEON's inner loops. It needs LLVM 19 or later.
estimate-neon:
	go run ./internal/tools/neon $(if $(MCA),-mca '$(MCA)')

# Reproduces the published curves: make curves CURVE=wimax576 FER=1e-3 TIME=1m
.PHONY: curves
curves:
	go run ./internal/tools/curves -curve '$(value CURVE)' $(if $(FER),-fer $(FER)) $(if $(TIME),-time $(TIME))

# Sets searched GF(64) coefficients against random ones and Kruglik's: make check-coefficients EBN0=6.5
.PHONY: check-coefficients
check-coefficients:
	QCFAST_COEFFICIENT_GAIN=$(or $(EBN0),6) go test -count 1 -timeout 0 -v -run 'HalveTheErrorRate|HundredthOfKrugliks' ./search

# Follows a short GF(64) code to a frame error rate of 1e-7. Run again, it resumes.
.PHONY: deep-curve
deep-curve:
	mkdir -p out/deep-curve
	QCFAST_DEEP_CURVE='$(CURDIR)/out/deep-curve' go test -count 1 -timeout 0 -v -run '^TestDeepCurve$$' ./sim

# Designs codes for ten minutes each, and compares them with those of 5G and Wi-Fi.
# Run again, it resumes. STEPS=1e5 replaces the ten minutes, and ONLY=Rivals/512 picks one.
.PHONY: check-design
check-design:
	mkdir -p out/check-design
	QCFAST_CHECK_DESIGN='$(CURDIR)/out/check-design' QCFAST_DESIGN_STEPS='$(STEPS)' go test -count 1 -timeout 0 -v -run '^TestCheck.*$(ONLY)' ./design

# Searches the table of records for smaller circulants, and updates docs/records.md:
# make records RECORDS='-time 1h -only girth12'
.PHONY: records test-records
records:
	go run ./internal/tools/records/hunt $(RECORDS)

# Gives the search a minute for each of the smaller entries, and for five hard ones.
test-records:
	QCFAST_TEST_RECORDS=1 go test -count 1 -v -timeout 1h -run 'SmallestGoal|FromNothing' ./search

# Counts the trapping sets of Margulis's code and the absorbing sets of 802.3an.
.PHONY: check-trapping check-avoiding
check-trapping:
	QCFAST_LONG=1 go test -count 1 -v -run 'TannerCode|PublishedCounts' ./graph/trapping

# Compares the floor of a code that avoids trapping sets with those of 20 seeded
# codes, each estimated in at most so many seconds: make check-avoiding EACH=60
check-avoiding:
	QCFAST_AVOIDING_GAIN=$(or $(EACH),60) go test -count 1 -timeout 0 -v -run LowersTheFloor ./search

# Runs the papers' experiments in out/papers, or goes on with them, and updates
# docs/papers.md: make papers PAPERS='bonello multiedge' TIME=20m DRAWS=3 THREADS=2
PAPERS ?= sulek2022 sulek2013 kruglik multiedge bonello
RUNS ?= out/papers
.PHONY: papers papers-docs
papers: build
	for name in $(PAPERS); do \
		bin/qcfast reproduce $$name $(if $(TIME),--time $(TIME)) $(if $(DRAWS),--draws $(DRAWS)) $(if $(THREADS),--threads $(THREADS)) --out '$(RUNS)'/$$name || exit; \
	done
	$(MAKE) papers-docs

# Only updates docs/papers.md, from runs that have been made.
papers-docs:
	go run ./internal/reproduce/publish docs $(addprefix '$(RUNS)'/,$(PAPERS))

# Runs the tutorial's commands in full, and redraws its pictures. Check its tables
# against what this prints.
.PHONY: tutorial
tutorial: build
	rm -rf out/tutorial && mkdir -p out/tutorial docs/images/tutorial
	sed -n '/^```sh$$/,/^```$$/{/^```/!p;}' docs/tutorial.md >out/tutorial/commands.sh
	cd out/tutorial && PATH='$(CURDIR)/bin':"$$PATH" sh -ex commands.sh
	cd out/tutorial && cp matrix.png decoders.svg both.svg '$(CURDIR)/docs/images/tutorial'

include cmd/libqcfast/library.mk
include python/python.mk

# Rewrites the list of what is exported, which a test holds the module to.
.PHONY: api
api:
	go test -count 1 ./internal/tools/api -update

# Sets EXIT analysis over GF(q) against Monte Carlo density evolution.
.PHONY: check-thresholds
check-thresholds:
	QCFAST_THRESHOLD_ACCURACY=1 go test -count 1 -timeout 0 -v -run AccuracyOverGFq ./graph/threshold

# Checks floors against Monte Carlo, the union bound and a paper. Run again, it resumes:
# make check-floors RUN=MonteCarlo/tanner
.PHONY: check-floors
check-floors:
	mkdir -p out/floors
	QCFAST_FLOOR_CHECKS='$(CURDIR)/out/floors' go test -count 1 -timeout 0 -v -run 'TestLong.*$(value RUN)' ./floor

# Kills every kind of job at random moments, and compares it with an unbroken run.
.PHONY: check-kills
check-kills:
	QCFAST_KILLS=$(or $(KILLS),1000) go test -pgo=off -count 1 -timeout 0 -v -run KilledJobs ./cmd/qcfast

# Holds the default decoder to sum-product on every family of codes, down to 1e-4.
.PHONY: check-default
check-default:
	QCFAST_CHECK_DEFAULT=1 go test -count 1 -timeout 0 -v -run TestTheDefault ./sim
