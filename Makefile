EXTENSION = ggpm
EXTVERSION = 0.1.0

MODULE_big = ggpm
SOURCES = $(wildcard src/*/*.c)
OBJS = $(SOURCES:.c=.o)
DATA = $(wildcard sql/cluster/*)
DATA_built = sql/ggpm--$(EXTVERSION).sql
REGRESS = $(sort $(basename $(notdir $(wildcard expected/*.out))))
REGRESS_OPTS = --load-extension=ggpm --encoding=UTF8 --no-locale
EXTRA_CLEAN = build $(OBJS:.o=.d)

CORE_CPPFLAGS := -Isrc -D_GNU_SOURCE $(shell pkg-config --cflags nauty 2>/dev/null)
CORE_LIBS := $(shell pkg-config --libs nauty 2>/dev/null) -lroaring -lexpat -lm -pthread
PG_CPPFLAGS = $(CORE_CPPFLAGS)
PG_CFLAGS = -std=gnu11 -pthread -MMD -MP -fno-semantic-interposition -Wno-declaration-after-statement
SHLIB_LINK = $(CORE_LIBS) -Wl,--version-script=src/pg/exports.map

PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))

# Bitcode is of no use here: no function is small enough for the JIT to inline.
override with_llvm = no

# `make demo` and `make test` must start on a machine that has no PostgreSQL yet.
ifneq ($(PGXS),)
include $(PGXS)
else
all install installcheck:
	$(error PGXS not found: install PostgreSQL's server headers or set PG_CONFIG)
endif

sql/ggpm--$(EXTVERSION).sql: $(sort $(wildcard sql/extension/*.sql))
	cat $^ > $@

-include $(OBJS:.o=.d)
include test/tasks.mk package/tasks.mk
