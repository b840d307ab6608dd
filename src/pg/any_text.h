/* Arguments of the type "any", as text. */
#ifndef GGPM_PG_ANY_TEXT_H
#define GGPM_PG_ANY_TEXT_H

#include "pg/bridge.h"

/*
 * What a cast to text makes of the argument, so that `key = id::text` joins back. The argument is
 * not NULL. Uses fn_extra.
 */
Text any_argument_text(FunctionCallInfo fcinfo, int argument);

#endif
