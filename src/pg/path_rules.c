/* Rules as PostgreSQL's regular expressions, and relabelling by the user's function. */
#include "pg/path_rules.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "regex/regex.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

/* Each field may be NULL, for any. */
typedef struct LabelRule {
    text *from_label;
    text *to_label;
    text *inner_labels; /* anchored at both ends */
} LabelRule;

typedef struct SqlRules {
    PathRules rules;
    MemoryContext scratch; /* reset before each question */
    int count;
    LabelRule *items;
    FmgrInfo function;
} SqlRules;

static bool regex_matches(text *regex, char *string, int length)
{
    return RE_compile_and_execute(regex, string, length, REG_ADVANCED, DEFAULT_COLLATION_OID, 0,
                                  NULL);
}

/* Options such as (?i) must stay in front. */
static text *anchor(text *regex)
{
    const char *source = text_to_cstring(regex);
    size_t options = strncmp(source, "(?", 2) == 0 ? 2 + strspn(source + 2, "bceimnpqstwx") : 0;

    regex_matches(regex, "", 0); /* the brackets below could make a broken one compile */
    options = options > 2 && source[options] == ')' ? options + 1 : 0;

    text *anchored =
        cstring_to_text(psprintf("%.*s\\A(?:%s)\\Z", (int)options, source, source + options));
    regex_matches(anchored, "", 0);
    return anchored;
}

static text *field_of(HeapTupleHeader rule, const char *name)
{
    bool null;
    Datum value = GetAttributeByName(rule, name, &null);

    return null ? NULL : DatumGetTextPCopy(value);
}

static void read_rules(SqlRules *rules, ArrayType *array)
{
    Datum *rows;
    bool *nulls;

    deconstruct_array(array, ARR_ELEMTYPE(array), -1, false, TYPALIGN_DOUBLE, &rows, &nulls,
                      &rules->count);
    rules->items = palloc(rules->count * sizeof(LabelRule));
    for (int i = 0; i < rules->count; i++) {
        if (nulls[i])
            ereport(ERROR, (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                            errmsg("rules must not contain NULL")));
        HeapTupleHeader row = DatumGetHeapTupleHeader(rows[i]);
        text *regex = field_of(row, "inner_labels");

        rules->items[i] = (LabelRule){field_of(row, "from_label"), field_of(row, "to_label"),
                                      regex ? anchor(regex) : NULL};
    }
}

static bool end_matches(const text *wanted, Text label)
{
    return !wanted || text_equal(datum_text(PointerGetDatum(wanted)), label);
}

static bool admits(void *context, const LabelPath *path)
{
    SqlRules *rules = context;
    StringInfoData inner;
    bool admitted = false;

    MemoryContextReset(rules->scratch);
    MemoryContext caller = MemoryContextSwitchTo(rules->scratch);
    initStringInfo(&inner);
    for (uint32 i = 1; i < path->edge_count; i++)
        appendStringInfo(&inner, "%s%.*s", i > 1 ? " " : "", (int)path->vertex_labels[i].length,
                         path->vertex_labels[i].bytes);
    for (const LabelRule *rule = rules->items; rule < rules->items + rules->count && !admitted;
         rule++) {
        CHECK_FOR_INTERRUPTS();
        admitted =
            end_matches(rule->from_label, path->vertex_labels[0]) &&
            end_matches(rule->to_label, path->vertex_labels[path->edge_count]) &&
            (!rule->inner_labels || regex_matches(rule->inner_labels, inner.data, inner.len));
    }
    MemoryContextSwitchTo(caller);
    return admitted;
}

static Datum text_array(const Text *texts, uint32 count)
{
    Datum *datums = palloc(count * sizeof *datums);

    for (uint32 i = 0; i < count; i++)
        datums[i] = text_datum(texts[i]);
    return PointerGetDatum(construct_array(datums, (int)count, TEXTOID, -1, false, TYPALIGN_INT));
}

static bool label(void *context, const LabelPath *path, Text *result)
{
    SqlRules *rules = context;
    bool null;

    MemoryContextReset(rules->scratch);
    MemoryContext caller = MemoryContextSwitchTo(rules->scratch);
    Datum labels[] = {text_array(path->vertex_labels, path->edge_count + 1),
                      text_array(path->edge_labels, path->edge_count)};
    Datum answer = call_function(&rules->function, labels, 2, &null);

    if (!null)
        *result = datum_text(answer);
    MemoryContextSwitchTo(caller);
    return !null;
}

static void read_function(SqlRules *rules, const Arguments *arguments)
{
    Oid *types;
    int count;

    if (rules->rules.relabel != RELABEL_NONE)
        refuse_argument(NULL, "give relabel or relabel_with, not both");
    function_argument(arguments, "relabel_with", &rules->function);
    if (get_func_signature(rules->function.fn_oid, &types, &count) != TEXTOID || count != 2 ||
        types[0] != TEXTARRAYOID || types[1] != TEXTARRAYOID)
        refuse_argument(NULL, "relabel_with must be a function (vertex_labels text[], edge_labels "
                              "text[]) that returns text");
}

PathRules *path_rules_of(const Arguments *arguments)
{
    static const char *const relabels[] = {"none", "length", "chain", NULL};
    SqlRules *rules = palloc0(sizeof *rules);
    PathRules *core = &rules->rules;

    core->min_inner = integer_argument(arguments, "min_inner", 0, MAX_INNER, 0);
    core->max_inner = integer_argument(arguments, "max_inner", 0, MAX_INNER, 2);
    if (core->min_inner > core->max_inner)
        refuse_argument(NULL, "min_inner (%u) must not be greater than max_inner (%u)",
                        core->min_inner, core->max_inner);
    core->relabel = choice_argument(arguments, "relabel", relabels);
    core->chain_edge = has_argument(arguments, "chain_edge")
                           ? text_of(TextDatumGetCString(argument_datum(arguments, "chain_edge")))
                           : TEXT("single");
    core->context = rules;
    rules->scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ggpm path rules", ALLOCSET_DEFAULT_SIZES);
    if (has_argument(arguments, "rules")) {
        read_rules(rules, DatumGetArrayTypeP(argument_datum(arguments, "rules")));
        core->admits = admits;
    }
    if (has_argument(arguments, "relabel_with")) {
        read_function(rules, arguments);
        core->label = label;
    }
    return core;
}
