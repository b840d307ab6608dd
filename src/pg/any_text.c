/* Looks up each argument's way to text once for a call site. */
#include "pg/any_text.h"

#include "access/transam.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

typedef struct TextWriter {
    CoercionPathType method; /* COERCION_PATH_NONE until it is prepared */
    FmgrInfo function;
} TextWriter;

static void prepare_writer(TextWriter *writer, FmgrInfo *caller, int argument)
{
    Oid type = get_fn_expr_argtype(caller, argument);
    Oid function;
    bool is_varlena;

    if (!OidIsValid(type))
        ereport(ERROR, (errcode(ERRCODE_INDETERMINATE_DATATYPE),
                        errmsg("could not determine the type of argument %d", argument)));
    CoercionPathType method = find_coercion_pathway(TEXTOID, type, COERCION_EXPLICIT, &function);

    if (method != COERCION_PATH_RELABELTYPE) {
        /* A user's cast might return NULL, or be one that the caller may not run. */
        if (method != COERCION_PATH_FUNC || function >= FirstNormalObjectId) {
            method = COERCION_PATH_COERCEVIAIO;
            getTypeOutputInfo(type, &function, &is_varlena);
        }
        fmgr_info_cxt(function, &writer->function, caller->fn_mcxt);
    }
    writer->method = method;
}

Text any_argument_text(FunctionCallInfo fcinfo, int argument)
{
    FmgrInfo *caller = fcinfo->flinfo;
    Datum value = PG_GETARG_DATUM(argument);

    if (!caller->fn_extra)
        caller->fn_extra = MemoryContextAllocZero(caller->fn_mcxt, PG_NARGS() * sizeof(TextWriter));
    TextWriter *writer = (TextWriter *)caller->fn_extra + argument;

    if (writer->method == COERCION_PATH_NONE)
        prepare_writer(writer, caller, argument);
    if (writer->method == COERCION_PATH_COERCEVIAIO)
        return text_of(OutputFunctionCall(&writer->function, value));
    return datum_text(writer->method == COERCION_PATH_FUNC ? FunctionCall1(&writer->function, value)
                                                           : value);
}
