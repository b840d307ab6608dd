# Each test/fuzz/NAME.c is a libFuzzer target. It starts from the files in test/fuzz/seeds/NAME, and
# what it finds goes to build/fuzz. One target: make test-fuzz FUZZERS=NAME

.PHONY: test-fuzz fuzz

FUZZERS = $(basename $(notdir $(wildcard test/fuzz/*.c)))
FUZZ_RUNS = 50000
FUZZ_SECONDS = 60

# Warnings are gcc's job.
$(eval $(call FLAVOR,fuzz,clang -O1 -w -fsanitize=fuzzer -fsanitize=address -fsanitize=undefined \
	-fno-sanitize-recover=all))

# $(1): the folder for new inputs, $(2): libFuzzer's options
define RUN_FUZZER
@mkdir -p $(1)
@$< -max_len=4096 -timeout=20 -artifact_prefix=build/fuzz/$*- $(2) $(1) \
	$(wildcard test/fuzz/seeds/$*) >build/fuzz/$*.log 2>&1 || { tail -60 build/fuzz/$*.log; exit 1; }
@echo "ok - fuzz $*: $$(tail -1 build/fuzz/$*.log)"
endef

test-fuzz: $(FUZZERS:%=fuzz-briefly/%)
fuzz-briefly/%: build/fuzz/test/fuzz/%
	@rm -rf build/fuzz/brief/$*
	$(call RUN_FUZZER,build/fuzz/brief/$*,-seed=1 -reload=0 -runs=$(FUZZ_RUNS))

# FUZZ_SECONDS for each target. A run goes on from the inputs that earlier ones found.
fuzz:
	test/install-packages build test
	$(AGAIN) $(FUZZERS:%=fuzz-at-length/%)
fuzz-at-length/%: build/fuzz/test/fuzz/%
	$(call RUN_FUZZER,build/fuzz/corpus/$*,-max_total_time=$(FUZZ_SECONDS))
