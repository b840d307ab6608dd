/* The arguments that say which paths count, and how they are labelled. */
#ifndef GGPM_PG_PATH_RULES_H
#define GGPM_PG_PATH_RULES_H

#include "pg/arguments.h"

#include "search/paths.h"

/* Allocated in the current memory context, with copies of all that it needs of the arguments. */
PathRules *path_rules_of(const Arguments *arguments);

#endif
