/* What callers of the mine_ functions need to know of their arguments. */
#ifndef GGPM_PG_MINERS_H
#define GGPM_PG_MINERS_H

#include "pg/arguments.h"

#include "mine/mine.h"

Keep keep_of(const Arguments *arguments);

#endif
