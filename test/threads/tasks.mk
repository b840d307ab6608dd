# The tests that start threads, under ThreadSanitizer. More seeds: make test-threads SEEDS=400
.PHONY: test-threads

SEEDS = 30
SEEDED_TESTS = frequent generalized topological leap

$(eval $(call FLAVOR,tsan,gcc -O1 -fsanitize=thread))

# Without address randomization, which on newer kernels is more than the sanitizer can map around.
RUN_TSAN = TSAN_OPTIONS=halt_on_error=1 $(shell setarch -R true 2>/dev/null && echo setarch -R)

test-threads: $(SEEDED_TESTS:%=seeds-tsan/test/property/%) run-tsan/test/property/rank \
	run-tsan/test/unit/base
seeds-tsan/%: build/tsan/%
	$(RUN_TSAN) $< 1 $(SEEDS)
run-tsan/%: build/tsan/%
	$(RUN_TSAN) $<
