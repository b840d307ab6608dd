/*
 * A call's arguments, by name. The miners share most of theirs, at different positions. An argument
 * that the function does not have counts as NULL.
 */
#ifndef GGPM_PG_ARGUMENTS_H
#define GGPM_PG_ARGUMENTS_H

#include "pg/bridge.h"

typedef struct Arguments {
    FunctionCallInfo fcinfo;
    int count;
    char **names;
} Arguments;

Arguments arguments_of(FunctionCallInfo fcinfo);

/* Whether it is not NULL. */
bool has_argument(const Arguments *arguments, const char *name);

/* Fails if it is NULL. */
Datum argument_datum(const Arguments *arguments, const char *name);

/* Each of these returns `fallback` for NULL, and fails on a value that is not allowed. */
int64 integer_argument(const Arguments *arguments, const char *name, int64 lowest, int64 highest,
                       int64 fallback);
bool boolean_argument(const Arguments *arguments, const char *name, bool fallback);

/* The index of the value in `choices`, which ends with NULL. The first is the fallback. */
int choice_argument(const Arguments *arguments, const char *name, const char *const *choices);

const Taxonomy *named_taxonomy(const Arguments *arguments, const char *name);

/* Checks that the caller may execute the function, and looks it up. */
void function_lookup(Oid oid, FmgrInfo *function);

/* The same for the function that an argument names. It must return one value. */
void function_argument(const Arguments *arguments, const char *name, FmgrInfo *function);

/* Calls a user's function on arguments that are not NULL. */
Datum call_function(FmgrInfo *function, const Datum *values, int count, bool *null);

_Noreturn void refuse_argument(const char *hint, const char *format, ...) pg_attribute_printf(2, 3);

#endif
