/* The content of a file, given to an SQL function as text or as bytea. */
#ifndef GGPM_PG_CONTENT_H
#define GGPM_PG_CONTENT_H

#include "pg/bridge.h"

/*
 * Argument `index`, decoded: valid in the server's encoding, without NUL or byte-order mark. One C
 * function can serve both the text and the bytea form of an SQL function.
 */
Text content_argument(Work *work, FunctionCallInfo fcinfo, int index);

/* As content_argument, but in UTF-8, and bytes are taken in the encoding that they declare. */
Text xml_argument(Work *work, FunctionCallInfo fcinfo, int index);

/* Between UTF-8 and the server's encoding. The result may be the text itself. */
Text utf8_to_server(Work *work, Text text);
Text server_to_utf8(Work *work, Text text);

#endif
