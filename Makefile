# `make help` lists the targets.

PROFILE ?= full
ARGS ?=
CARGO ?= cargo

# "--features gmp" where GMP can be built. The script runs once, and only for a target that needs it.
# It finds out by running TRIAL, which is the build that the target would start with anyway.
FEATURES = $(eval FEATURES := $(shell $(ASK_FOR_GMP)))$(FEATURES)
ASK_FOR_GMP = GMP=$(GMP) DRY_RUN=$(DRY_RUN) CARGO='$(CARGO)' sh scripts/gmp-feature.sh $(TRIAL)
# make runs that script even with -n, -q or -t, when it must build and install nothing.
DRY_RUN = $(firstword $(foreach flag,n q t,$(findstring $(flag),$(firstword -$(MAKEFLAGS)))))
BUILD = --release
TRIAL = build $(BUILD) --locked -p primelab-cli
ifeq ($(PROFILE),quick)
# Most of a newcomer's wait is the build. See [profile.quick] in Cargo.toml.
graphs: BUILD = --profile quick
graphs: GMP ?= quick
endif
test lint: TRIAL = build --locked -p primelab-arith
bench: TRIAL = build --release --locked -p primelab-arith
OPENSSL = $(shell pkg-config --exists openssl 2>/dev/null && echo --features openssl)
# Whether `make bench` is to run the workload $(1).
RUNS = $(if $(ARGS),$(filter $(1),$(ARGS)),yes)
PRIMELAB = $(CARGO) run $(BUILD) --locked -p primelab-cli $(FEATURES) --

.PHONY: report graphs test bench tune lint help
# Two measurements at once would spoil each other.
.NOTPARALLEL:

report: ## Draw reports/ from the recorded data/ (the default)
	$(CARGO) run --release --locked -p primelab-cli -- study report $(ARGS)

graphs: ## Measure into data/ and draw reports/; takes PROFILE=quick and ARGS=...
	$(PRIMELAB) study run --profile $(PROFILE) $(ARGS)

test: ## Run the tests
	$(CARGO) test --locked --workspace $(FEATURES) $(ARGS)

bench: ## Compare with other libraries, and record benches/results/; ARGS=quick takes a minute, and records nothing
	NATIVE_GMP=$$($(if $(FEATURES),sh scripts/native-gmp.sh)) && export NATIVE_GMP && \
	PRIMELAB_PYTHON=$$($(if $(call RUNS,python python-calls),sh scripts/python-env.sh || true)) \
	$(CARGO) bench --locked -p primelab-benches --bench compare --features peers $(FEATURES) $(OPENSSL) \
		$(if $(call RUNS,keys),--features aws-lc) -- $(ARGS)

tune: ## Measure the best trial bounds here, and make them the tuned generators' defaults
	$(PRIMELAB) study run --only trial-bound --out target/tune $(ARGS)
	$(PRIMELAB) study bounds --out target/tune > target/tune/bounds.csv
	$(CARGO) run --release --locked -p primelab-benches --example depth $(FEATURES) > target/tune/safe_bounds.csv
	sh scripts/adopt-bounds.sh target/tune/bounds.csv target/tune/safe_bounds.csv

lint: ## Check the formatting, and run clippy with warnings denied
	$(CARGO) fmt --all --check
	sh scripts/check-widths.sh
	$(CARGO) clippy --locked --workspace --all-targets $(FEATURES) -- -D warnings

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-8s %s\n", $$1, $$2 }' Makefile
	@echo "GMP is used where it can be built; GMP=no leaves it out."
	@echo "A quick run leaves it out, unless GMP=yes."
