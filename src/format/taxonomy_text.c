/*
 * The text form of a taxonomy:
 *
 *   taxonomy = [chain {"," chain}]
 *   chain    = name {"<" name}
 *
 * Output names each link once. Chains start at the leaves, and climb until they meet links that are
 * written already.
 */
#include "format/taxonomy_text.h"

#include "format/quoted.h"
#include "graph/taxonomy_builder.h"

typedef struct Printer {
    Work *work;
    const Taxonomy *taxonomy;
    TextBuffer *out;
    uint32_t *next_link; /* of each label, the first that is not written yet */
    bool started;
} Printer;

static void parse_chain(Scanner *in, TaxonomyBuilder *builder)
{
    uint32_t child = taxonomy_add_label(builder, scan_required_name(in, "a label"));

    while (scan_mark(in, "<")) {
        uint32_t parent = taxonomy_add_label(builder, scan_required_name(in, "a label"));

        taxonomy_add_link(builder, child, parent);
        child = parent;
    }
}

Taxonomy taxonomy_parse(Work *work, Text text)
{
    Scanner in = {.work = work, .type_name = "taxonomy", .text = text};
    TaxonomyBuilder builder = {.work = work};

    for (bool first = true; !scan_at_end(&in); first = false) {
        if (!first && !scan_mark(&in, ","))
            scan_expected(&in, "\"<\" or \",\"");
        parse_chain(&in, &builder);
    }
    return taxonomy_build(work, &builder);
}

static bool has_unwritten_link(const Printer *printer, uint32_t label)
{
    work_poll(printer->work, 1);
    return printer->next_link[label] < printer->taxonomy->parents.start[label + 1];
}

static void print_chain(Printer *printer, uint32_t label)
{
    const Taxonomy *taxonomy = printer->taxonomy;

    if (printer->started)
        buffer_add(printer->work, printer->out, TEXT(", "));
    printer->started = true;
    buffer_add_name(printer->work, printer->out, taxonomy->labels[label]);
    while (has_unwritten_link(printer, label)) {
        label = taxonomy->parents.items[printer->next_link[label]++];
        buffer_add(printer->work, printer->out, TEXT(" < "));
        buffer_add_name(printer->work, printer->out, taxonomy->labels[label]);
    }
}

void taxonomy_print(Work *work, const Taxonomy *taxonomy, TextBuffer *out)
{
    WorkMark mark = work_mark(work);
    uint32_t count = taxonomy->label_count;
    Printer printer = {work, taxonomy, out,
                       work_copy(work, taxonomy->parents.start, count, sizeof(uint32_t)), false};

    for (uint32_t label = 0; label < count; label++) {
        if (links_count(taxonomy->children, label))
            continue;
        do
            print_chain(&printer, label);
        while (has_unwritten_link(&printer, label));
    }
    for (uint32_t label = 0; label < count; label++)
        while (has_unwritten_link(&printer, label))
            print_chain(&printer, label);
    work_release(work, mark);
}
