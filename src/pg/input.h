/* Reads the table or query that a function's `graphs` argument names. */
#ifndef GGPM_PG_INPUT_H
#define GGPM_PG_INPUT_H

#include "pg/bridge.h"

#include "search/dataset.h"

/* The graphs, sorted by id. `with_classes` also reads the one boolean column. */
Dataset *read_dataset(Work *work, FunctionCallInfo fcinfo, Text graphs, bool with_classes);

/* Says in one NOTICE how many of the labels the taxonomy lacks. `taxonomy` may be NULL. */
void notice_unknown_labels(const Dictionary *labels, const Taxonomy *taxonomy,
                           const char *argument);

#endif
