/*
 * An SDF file is records that end with "$$$$", each a molfile and then fields:
 *
 *   > <NAME>
 *   lines of the value
 *   a blank line
 *
 * Since no line is read past "$$$$", a bad record can be skipped without losing the next.
 */
#include "format/molfile.h"
#include "format/readers.h"

typedef struct Sdf {
    Molfile molfile;
    bool is_blank; /* the last record had no content */
    VECTOR(Field) fields;
    TextBuffer values; /* of all fields, end to end */
} Sdf;

/* Finds the name in "> 25 <NAME> (ID)". */
static bool find_name(Text line, Text *name)
{
    const char *open = memchr(line.bytes, '<', line.length);
    const char *close = memrchr(line.bytes, '>', line.length);

    if (!open || !close || close < open)
        return false;
    *name = (Text){open + 1, (size_t)(close - open - 1)};
    return true;
}

/* In a value, a line such as ">100" is not the start of a field. */
static bool starts_field(Sdf *sdf, Text line, bool in_value)
{
    Text name = trim_start(text_from(trim_start(line), 1));

    if (!text_has_prefix(trim_start(line), TEXT(">")) || (!find_name(line, &name) && in_value))
        return false;
    if (sdf->fields.count == MAX_FIELDS)
        work_fail(sdf->molfile.lines.work, FAIL_LIMIT, "a record can have at most %d fields",
                  MAX_FIELDS);
    VECTOR_PUSH(sdf->molfile.lines.work, sdf->fields, (Field){name, TEXT("")});
    return true;
}

/* Text after a blank line belongs to the last value still: people do put paragraphs there. */
static void add_to_value(Sdf *sdf, Text line, bool after_blank)
{
    Work *work = sdf->molfile.lines.work;
    size_t before = sdf->values.count;

    if (!sdf->fields.count)
        lines_fail(&sdf->molfile.lines, "expected \"> <field>\" or \"$$$$\", found \"%.*s\"",
                   TEXT_SHOWN(line));
    Text *value = &sdf->fields.items[sdf->fields.count - 1].value;

    if (value->length)
        buffer_add(work, &sdf->values, after_blank ? TEXT("\n\n") : TEXT("\n"));
    buffer_add(work, &sdf->values, line);
    value->length += sdf->values.count - before;
}

static void read_fields(Sdf *sdf)
{
    bool in_value = false;
    Text line;

    sdf->fields.count = sdf->values.count = 0;
    while (molfile_line(&sdf->molfile, &line)) {
        if (is_versioned_counts(line))
            lines_fail(&sdf->molfile.lines, "another molecule starts without \"$$$$\" before it");
        if (!line.length || (!in_value && line.bytes[0] == '#')) {
            in_value = false;
            continue;
        }
        if (!starts_field(sdf, line, in_value))
            add_to_value(sdf, line, !in_value);
        in_value = true;
    }
    const char *next = buffer_text(&sdf->values).bytes;

    for (size_t i = 0; i < sdf->fields.count; i++) {
        sdf->fields.items[i].value.bytes = next;
        next += sdf->fields.items[i].value.length;
    }
}

static void read_record(Work *work, void *argument)
{
    Sdf *sdf = argument;

    (void)work;
    sdf->is_blank = !molfile_read(&sdf->molfile);
    read_fields(sdf);
}

static void skip_rest(Work *work, void *molfile)
{
    Text line;

    (void)work;
    while (molfile_line(molfile, &line))
        continue;
}

static void hand_over(const Sdf *sdf, int64_t id, const RecordSink *sink)
{
    sink->take(sink->context, &(Record){
                                  .id = id,
                                  .graph = builder_graph(&sdf->molfile.builder, false),
                                  .name = &sdf->molfile.title,
                                  .fields = sdf->fields.items,
                                  .field_count = sdf->fields.count,
                              });
}

/* Whether the record is to blame, and not the memory or the user's patience. */
static bool is_bad_record(const Failure *failure)
{
    return failure->kind == FAIL_SYNTAX || failure->kind == FAIL_DATA ||
           failure->kind == FAIL_LIMIT;
}

void read_sdf(Work *work, Text content, const RecordSink *sink)
{
    Work *inner = work_begin_inner(work);
    Sdf sdf = {.molfile = {.lines = {.work = inner, .format = "SDF", .rest = content},
                           .builder = {.work = inner}}};
    const Lines *lines = &sdf.molfile.lines;
    WorkMark mark = work_mark(inner);
    int64_t id = 0;
    Failure failure;

    while (lines->rest.length) {
        if (lines_try(lines, read_record, &sdf, &failure)) {
            if (!sdf.is_blank)
                hand_over(&sdf, ++id, sink);
        } else if (sink->skip && is_bad_record(&failure)) {
            lines_run(lines, skip_rest, &sdf.molfile);
            sink->skip(sink->context, ++id, &failure);
        } else {
            work_raise(work, &failure);
        }
        work_release(inner, mark);
    }
    work_end(inner);
}
