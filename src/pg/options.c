/*
 * The catalog says which arguments a miner has, and each option is read by the input function of
 * its argument's type. One that is left out is NULL, which the miners take for their default.
 */
#include "pg/options.h"

#include "access/htup_details.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "nodes/value.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

/* The members of a JSON object or array, without what is nested in them. */
typedef struct Members {
    JsonbIterator *iterator;
    char *key;
    JsonbValue value;
} Members;

static bool next_member(Members *members)
{
    for (JsonbIteratorToken token;
         (token = JsonbIteratorNext(&members->iterator, &members->value, true)) != WJB_DONE;) {
        if (token == WJB_KEY)
            members->key = pnstrdup(members->value.val.string.val, members->value.val.string.len);
        if (token == WJB_VALUE || token == WJB_ELEM)
            return true;
    }
    return false;
}

static Datum scalar_of(const char *name, JsonbValue *value, Oid type)
{
    Oid input;
    Oid parameter;

    if (value->type == jbvBinary)
        refuse_argument(NULL, "%s must be a string, a number or a boolean", name);
    char *text = value->type == jbvString
                     ? pnstrdup(value->val.string.val, value->val.string.len)
                     : JsonbToCString(NULL, &JsonbValueToJsonb(value)->root, 0);

    getTypeInputInfo(type, &input, &parameter);
    return OidInputFunctionCall(input, text, parameter, -1);
}

/* The position of a member's key among the names. */
static int find_name(const Members *members, char *const *names, int count, const char *owner,
                     const char *noun)
{
    StringInfoData hint;

    initStringInfo(&hint);
    for (int i = 0; i < count; i++) {
        if (strcmp(names[i], members->key) == 0)
            return i;
        appendStringInfo(&hint, "%s%s", i ? ", " : "", names[i]);
    }
    ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s has no %s \"%s\"", owner, noun, members->key),
                    errhint("It has %s.", hint.data)));
}

static Datum row_of(const char *name, const JsonbValue *object, Oid type)
{
    TupleDesc fields = lookup_rowtype_tupdesc_copy(type, -1);
    Datum *values = palloc0(fields->natts * sizeof *values);
    bool *nulls = memset(palloc(fields->natts), true, fields->natts);
    char **names = palloc(fields->natts * sizeof *names);

    if (object->type != jbvBinary || !JsonContainerIsObject(object->val.binary.data))
        refuse_argument(NULL, "%s must be an array of objects", name);
    for (int i = 0; i < fields->natts; i++)
        names[i] = NameStr(TupleDescAttr(fields, i)->attname);
    for (Members members = {.iterator = JsonbIteratorInit(object->val.binary.data)};
         next_member(&members);) {
        int i = find_name(&members, names, fields->natts, format_type_be(type), "field");

        nulls[i] = members.value.type == jbvNull;
        if (!nulls[i])
            values[i] = scalar_of(names[i], &members.value, TupleDescAttr(fields, i)->atttypid);
    }
    return HeapTupleGetDatum(heap_form_tuple(fields, values, nulls));
}

static void name_option(void *name)
{
    errcontext("option \"%s\"", (const char *)name);
}

/* An array of rows may also be a JSON array of objects. */
static Datum option_of(char *name, JsonbValue *value, Oid type)
{
    ErrorContextCallback context = {error_context_stack, name_option, name};
    Oid element = get_element_type(type);
    Datum result;

    error_context_stack = &context;
    if (OidIsValid(element) && value->type == jbvBinary) {
        ArrayBuildState *rows = initArrayResult(element, CurrentMemoryContext, false);

        if (!JsonContainerIsArray(value->val.binary.data))
            refuse_argument(NULL, "%s must be an array of objects", name);
        for (Members members = {.iterator = JsonbIteratorInit(value->val.binary.data)};
             next_member(&members);)
            accumArrayResult(rows, row_of(name, &members.value, element), false, element,
                             CurrentMemoryContext);
        result = makeArrayResult(rows, CurrentMemoryContext);
    } else {
        result = scalar_of(name, value, type);
    }
    error_context_stack = context.previous;
    return result;
}

/* Only the extension's own, in case a user has given its name to a function in the same schema. */
static FmgrInfo *find_miner(Oid schema, const char *miner)
{
    static const char *const miners[] = {"mine_frequent", "mine_taxogram", "mine_generalized",
                                         "mine_topological"};
    FmgrInfo *function = palloc(sizeof *function);
    size_t known = 0;

    while (known < lengthof(miners) && strcmp(miner, miners[known]) != 0)
        known++;
    if (known == lengthof(miners))
        refuse_argument(NULL, "miner must be '%s', '%s', '%s' or '%s', not '%s'", miners[0],
                        miners[1], miners[2], miners[3], miner);

    List *name = list_make2(makeString(get_namespace_name(schema)), makeString(pstrdup(miner)));
    for (FuncCandidateList candidate =
             FuncnameGetCandidates(name, -1, NIL, false, false, false, false);
         candidate; candidate = candidate->next) {
        if (OidIsValid(getExtensionOfObject(ProcedureRelationId, candidate->oid))) {
            function_lookup(candidate->oid, function);
            return function;
        }
    }
    elog(ERROR, "the extension has no function %s", miner);
}

Arguments miner_arguments(Oid schema, const char *miner, Datum graphs, Jsonb *options, bool here)
{
    FmgrInfo *function = find_miner(schema, miner);
    FunctionCallInfo call = palloc0(SizeForFunctionCallInfo(function->fn_nargs));
    Oid *types;
    int count;

    if (!JB_ROOT_IS_OBJECT(options))
        refuse_argument(NULL, "options must be a JSON object");
    get_func_signature(function->fn_oid, &types, &count);
    InitFunctionCallInfoData(*call, function, count, InvalidOid, NULL, NULL);
    for (int i = 0; i < count; i++)
        call->args[i] = (NullableDatum){i ? 0 : graphs, i > 0};

    Arguments arguments = arguments_of(call);
    for (Members members = {.iterator = JsonbIteratorInit(&options->root)};
         next_member(&members);) {
        int i = 1 + find_name(&members, arguments.names + 1, count - 1, miner, "option");

        if (members.value.type != jbvNull && (here || types[i] != REGPROCEDUREOID))
            call->args[i] =
                (NullableDatum){option_of(members.key, &members.value, types[i]), false};
    }
    return arguments;
}
