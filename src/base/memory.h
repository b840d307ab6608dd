/* What work.c needs of memory.c. */
#ifndef GGPM_BASE_MEMORY_H
#define GGPM_BASE_MEMORY_H

#include "base/work.h"

void memory_free_all(Work *work);

#endif
