/* Taxonomies as arguments. */
#ifndef GGPM_PG_TAXONOMY_ARGUMENT_H
#define GGPM_PG_TAXONOMY_ARGUMENT_H

#include "pg/bridge.h"

/*
 * The taxonomy in that argument, or NULL if the argument is. It is decoded once for all the rows of
 * a query that pass the same value, and is valid until this function is next called for the same
 * argument of the same call site. fn_extra stays the caller's.
 *
 * Two calls in a row for one argument of one call site return the same pointer only if the values
 * are equal, so the pointer tells whether what was derived from the last value still holds.
 */
const Taxonomy *taxonomy_argument(FunctionCallInfo fcinfo, int argument);

#endif
