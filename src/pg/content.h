/* The content of a file, given to an SQL function as text or as bytea. */
#ifndef GGPM_PG_CONTENT_H
#define GGPM_PG_CONTENT_H

#include "pg/bridge.h"

/*
 * Argument `index`, decoded: valid in the server's encoding, without NUL or byte-order mark. One C
 * function can serve both the text and the bytea form of an SQL function.
 */
Text content_argument(Work *work, FunctionCallInfo fcinfo, int index);

#endif
