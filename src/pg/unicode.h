/* From the server's encoding to UTF-8, for showing. What has no equivalent becomes U+FFFD. */
#ifndef GGPM_PG_UNICODE_H
#define GGPM_PG_UNICODE_H

#include "pg/bridge.h"

/* The result is the argument, or lives in the work. */
Text text_in_utf8(Work *work, Text text);

/* Labels and keys that differed may then be equal. */
Graph graph_in_utf8(Work *work, Graph graph);

#endif
