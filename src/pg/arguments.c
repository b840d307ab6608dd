/* Finds arguments by name and checks them. */
#include "pg/arguments.h"

#include "catalog/objectaccess.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/taxonomy_argument.h"

#define MOST_FUNCTION_ARGUMENTS 4

Arguments arguments_of(FunctionCallInfo fcinfo)
{
    HeapTuple function = SearchSysCache1(PROCOID, ObjectIdGetDatum(fcinfo->flinfo->fn_oid));
    Arguments arguments = {.fcinfo = fcinfo, .count = PG_NARGS()};
    Oid *types;
    char *modes;

    if (!HeapTupleIsValid(function))
        elog(ERROR, "cache lookup failed for function %u", fcinfo->flinfo->fn_oid);
    get_func_arg_info(function, &types, &arguments.names, &modes);
    ReleaseSysCache(function);
    return arguments;
}

/* The argument's position, or -1 if it is NULL. */
static int position_of(const Arguments *arguments, const char *name)
{
    for (int i = 0; arguments->names && i < arguments->count; i++)
        if (strcmp(arguments->names[i], name) == 0)
            return arguments->fcinfo->args[i].isnull ? -1 : i;
    return -1;
}

bool has_argument(const Arguments *arguments, const char *name)
{
    return position_of(arguments, name) >= 0;
}

Datum argument_datum(const Arguments *arguments, const char *name)
{
    int position = position_of(arguments, name);

    if (position < 0)
        ereport(ERROR,
                (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("%s must not be NULL", name)));
    return arguments->fcinfo->args[position].value;
}

void refuse_argument(const char *hint, const char *format, ...)
{
    char message[1024];
    va_list values;

    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("%s", message),
                    hint ? errhint("%s", hint) : 0));
    pg_unreachable();
}

int64 integer_argument(const Arguments *arguments, const char *name, int64 lowest, int64 highest,
                       int64 fallback)
{
    int position = position_of(arguments, name);
    Oid *types;
    int count;

    if (position < 0)
        return fallback;
    get_func_signature(arguments->fcinfo->flinfo->fn_oid, &types, &count);

    Datum datum = arguments->fcinfo->args[position].value;
    int64 value = types[position] == INT8OID ? DatumGetInt64(datum) : DatumGetInt32(datum);
    if (value < lowest && highest >= PG_INT32_MAX)
        refuse_argument(NULL, "%s must be at least %lld, not %lld", name, (long long)lowest,
                        (long long)value);
    if (value < lowest || value > highest)
        refuse_argument(NULL, "%s must be between %lld and %lld, not %lld", name, (long long)lowest,
                        (long long)highest, (long long)value);
    return value;
}

bool boolean_argument(const Arguments *arguments, const char *name, bool fallback)
{
    return has_argument(arguments, name) ? DatumGetBool(argument_datum(arguments, name)) : fallback;
}

int choice_argument(const Arguments *arguments, const char *name, const char *const *choices)
{
    StringInfoData allowed;

    if (!has_argument(arguments, name))
        return 0;
    const char *value = TextDatumGetCString(argument_datum(arguments, name));

    initStringInfo(&allowed);
    for (int i = 0; choices[i]; i++) {
        if (pg_strcasecmp(value, choices[i]) == 0)
            return i;
        appendStringInfo(&allowed, "%s'%s'",
                         i == 0           ? ""
                         : choices[i + 1] ? ", "
                                          : " or ",
                         choices[i]);
    }
    ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s must be %s, not '%s'", name, allowed.data, value)));
}

const Taxonomy *named_taxonomy(const Arguments *arguments, const char *name)
{
    int position = position_of(arguments, name);

    return position < 0 ? NULL : taxonomy_argument(arguments->fcinfo, position);
}

void function_lookup(Oid oid, FmgrInfo *function)
{
#if PG_VERSION_NUM >= 160000
    AclResult access = object_aclcheck(ProcedureRelationId, oid, GetUserId(), ACL_EXECUTE);
#else
    AclResult access = pg_proc_aclcheck(oid, GetUserId(), ACL_EXECUTE);
#endif
    if (access != ACLCHECK_OK)
        aclcheck_error(access, OBJECT_FUNCTION, get_func_name(oid));
    InvokeFunctionExecuteHook(oid);
    fmgr_info(oid, function);
}

void function_argument(const Arguments *arguments, const char *name, FmgrInfo *function)
{
    Oid oid = DatumGetObjectId(argument_datum(arguments, name));

    if (!get_func_name(oid))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("%s names function %u, which does not exist", name, oid)));
    if (get_func_prokind(oid) != PROKIND_FUNCTION || get_func_retset(oid))
        refuse_argument(NULL, "%s must be a plain function that returns one value", name);
    function_lookup(oid, function);
}

Datum call_function(FmgrInfo *function, const Datum *values, int count, bool *null)
{
    LOCAL_FCINFO(call, MOST_FUNCTION_ARGUMENTS);

    InitFunctionCallInfoData(*call, function, count, DEFAULT_COLLATION_OID, NULL, NULL);
    for (int i = 0; i < count; i++)
        call->args[i] = (NullableDatum){values[i], false};
    Datum result = FunctionCallInvoke(call);

    *null = call->isnull;
    return result;
}
