# Targets for developers and newcomers. Those that install packages start make again afterwards,
# so that it finds what was installed.

.PHONY: test test-c test-sql lint format demo psql

JOBS := -j$(shell nproc)
AGAIN = $(MAKE) --no-print-directory $(JOBS)

test:
	test/install-packages build test
	$(AGAIN) test-c
	$(AGAIN) test-threads
	$(AGAIN) test-fuzz
	$(AGAIN) test-sql
	$(AGAIN) test-interop
	$(AGAIN) test-files
	$(AGAIN) test-planted
	$(AGAIN) test-tap
	$(AGAIN) test-packages
	test/with-cluster doc/demo/run demo >/dev/null
	test/answers

demo psql:
	@test/install-packages build demo
	@$(AGAIN) -s all
	@test/with-cluster doc/demo/run $@

# One case: make test-sql REGRESS=name
test-sql: all
	test/with-cluster $(MAKE) --no-print-directory installcheck || { cat regression.diffs; exit 1; }

lint:
	test/install-packages build lint
	test/lint

format:
	git ls-files -co --exclude-standard '*.c' '*.h' | xargs clang-format -i

# Everything outside src/pg links into plain programs: build/FLAVOR/test/DIR/NAME comes from
# test/DIR/NAME.c, the core and test/support.
CORE_SOURCES = $(filter-out src/pg/%,$(SOURCES)) $(wildcard test/support/*.c)
CORE_CFLAGS = -std=gnu11 -g -pthread -Wall -Wextra -Werror -MMD -MP $(CORE_CPPFLAGS) -Itest

# $(1): the flavor's name, $(2): its compiler and flags
define FLAVOR
build/$(1)/%.o: %.c
	@mkdir -p $$(@D)
	@$(2) $$(CORE_CFLAGS) -c $$< -o $$@
build/$(1)/core.a: $$(CORE_SOURCES:%.c=build/$(1)/%.o)
	@rm -f $$@ && ar rcs $$@ $$^
build/$(1)/test/%: build/$(1)/test/%.o build/$(1)/core.a
	@$(2) $$^ $$(CORE_LIBS) -o $$@
endef
$(eval $(call FLAVOR,fast,gcc -O2))
$(eval $(call FLAVOR,asan,gcc -O1 -fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all))
.SECONDARY:
-include $(wildcard build/*/*/*/*.d)

C_TESTS = $(basename $(wildcard test/unit/*.c test/property/*.c))
test-c: $(C_TESTS:%=run-asan/%)
run-asan/%: build/asan/%
	$<

-include $(wildcard test/*/tasks.mk)
