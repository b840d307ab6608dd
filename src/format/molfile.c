/*
 * Reads atoms and bonds as they are written: no hydrogen is added or removed, no ring is perceived.
 *
 * V2000 has fixed columns, which editors and mailers destroy, so its lines are read as words. Where
 * numbers of three digits run together, the word is split from the right. The header is whatever
 * precedes the counts line, since its blank lines are often lost or multiplied.
 */
#include "format/molfile.h"

#define HEADER_LINES 3
#define SYMBOL_COLUMN 31

static const char elements[] =
    "H HeLiBeB C N O F NeNaMgAlSiP S ClArK CaScTiV CrMnFeCoNiCuZnGaGeAsSeBrKrRbSrY ZrNbMoTcRuRhPdAg"
    "CdInSnSbTeI XeCsBaLaCePrNdPmSmEuGdTbDyHoErTmYbLuHfTaW ReOsIrPtAuHgTlPbBiPoAtRnFrRaAcThPaU NpPu"
    "AmCmBkCfEsFmMdNoLrRfDbSgBhHsMtDsRgCnNhFlMcLvTsOg";

/* By the format's bond type. 0 is not in the standard, but RDKit and others write it. */
static const char *const bond_labels[] = {
    "unspecified",
    "single",
    "double",
    "triple",
    "aromatic",
    "single_or_double",
    "single_or_aromatic",
    "double_or_aromatic",
    "any",
    "coordination",
    "hydrogen",
};

typedef struct Counts {
    int64_t atoms;
    int64_t bonds;
} Counts;

bool molfile_line(Molfile *molfile, Text *line)
{
    if (molfile->ended || !lines_next(&molfile->lines, line)) {
        molfile->ended = true;
        return false;
    }
    *line = trim_end(*line);
    molfile->ended = line->length && line->bytes[line->length - 1] == '$' &&
                     text_equal(trim_start(*line), TEXT("$$$$"));
    return !molfile->ended;
}

static bool is_comment(Text line)
{
    return text_has_prefix(line, TEXT("#"));
}

/* The next line that has content. `wanted` says what the record lacks if there is none. */
static Text needed_line(Molfile *molfile, const char *wanted)
{
    Text line;

    do {
        if (!molfile_line(molfile, &line))
            lines_fail(&molfile->lines, "the record ends before %s", wanted);
    } while (!line.length || is_comment(line));
    return line;
}

/* Takes a number of up to three digits, which may touch the next ones. */
static bool take_column(Text *rest, int64_t *number)
{
    Text text = trim_start(*rest);
    size_t digits = 0;

    while (digits < text.length && is_digit(text.bytes[digits]))
        digits++;
    if (!digits || (digits < text.length && !is_blank(text.bytes[digits])))
        return false;
    size_t width = digits <= 3 ? digits : (digits - 1) % 3 + 1;

    *number = 0;
    for (size_t i = 0; i < width; i++)
        *number = *number * 10 + (text.bytes[i] - '0');
    *rest = text_from(text, width);
    /* A number with a leading zero would not touch: this is one number, too wide for V2000. */
    return width == digits || text.bytes[width] != '0' || text.bytes[0] == '0';
}

static bool has_version(Text line, const char *version)
{
    return line.length > 5 && text_is(text_from(line, line.length - 5), version);
}

static bool parse_counts(Text line, Counts *counts)
{
    return take_column(&line, &counts->atoms) && take_column(&line, &counts->bonds);
}

bool is_versioned_counts(Text line)
{
    Counts counts;

    return (has_version(line, "v2000") || has_version(line, "v3000")) &&
           parse_counts(line, &counts);
}

/* One number by itself is a title, even if it could be two that touch. */
static bool is_plain_counts(Text line)
{
    Counts counts;

    return parse_counts(line, &counts) && take_word(&line).length && line.length;
}

/* A header's second line, which ends with the dimensions if it is as the standard has it. */
static bool is_program_line(Text line)
{
    return line.length > 2 &&
           (is_blank(line.bytes[0]) || text_is(text_from(line, line.length - 2), "2d") ||
            text_is(text_from(line, line.length - 2), "3d"));
}

/* The lines that came before the counts line. */
typedef struct Header {
    size_t lines;
    size_t filled; /* those that are neither blank nor comments */
    Text top;
    Text first_filled;
    size_t first_filled_at;
} Header;

/*
 * In a header that is not three lines long, the title is the first content, unless that is line 2.
 */
static Text title_of(const Header *header)
{
    if (header->lines == HEADER_LINES)
        return header->top;
    if (header->lines - header->first_filled_at >= HEADER_LINES ||
        (header->first_filled_at == 0 && !is_program_line(header->first_filled)))
        return header->first_filled;
    return TEXT("");
}

/* Reads the title and the counts line. Returns false if the record has no content. */
static bool read_header(Molfile *molfile, Text *line)
{
    Header header = {.top = TEXT(""), .first_filled = TEXT("")};

    for (; molfile_line(molfile, line); header.lines++) {
        if (is_versioned_counts(*line) ||
            (header.lines >= HEADER_LINES && is_plain_counts(*line))) {
            molfile->title = trim_start(title_of(&header));
            return true;
        }
        if (header.lines == 0)
            header.top = *line;
        if (!line->length || is_comment(*line))
            continue;
        if (header.filled++ == 0) {
            header.first_filled = *line;
            header.first_filled_at = header.lines;
        }
        if (header.filled > HEADER_LINES ||
            (header.lines == HEADER_LINES && has_version(*line, "v2000")))
            lines_fail(&molfile->lines, "expected the numbers of atoms and bonds, found \"%.*s\"",
                       TEXT_SHOWN(trim(*line)));
    }
    if (header.filled)
        lines_fail(&molfile->lines, "the record ends before its counts line");
    return false;
}

/* An element's symbol in its usual capitals; anything else as it is. */
static Text usual_symbol(Text symbol)
{
    char first = lower_case(symbol.bytes[0]);
    char second = (char)(symbol.length == 2 ? lower_case(symbol.bytes[1]) : ' ');

    if (symbol.length > 2 ||
        (first != symbol.bytes[0] && (symbol.length == 1 || second == symbol.bytes[1])))
        return symbol;
    for (const char *element = elements; *element; element += 2) {
        if (lower_case(element[0]) == first && element[1] == second)
            return (Text){element, symbol.length};
    }
    return symbol;
}

/* Takes a coordinate, which may touch the next one. Some locales write a decimal comma. */
static bool take_coordinate(Text *rest)
{
    Text text = trim_start(*rest);
    size_t start = text_has_prefix(text, TEXT("-")) || text_has_prefix(text, TEXT("+"));
    size_t at = start;

    while (at < text.length &&
           (is_digit(text.bytes[at]) || text.bytes[at] == '.' || text.bytes[at] == ','))
        at++;
    *rest = text_from(text, at);
    return at > start;
}

/* The symbol of a V2000 atom line, or nothing if this is not one. */
static Text atom_symbol(Text line)
{
    const char *bytes = line.bytes;

    if (line.length > SYMBOL_COLUMN && bytes[5] == '.' && bytes[15] == '.' && bytes[25] == '.' &&
        bytes[SYMBOL_COLUMN - 1] == ' ') {
        line = text_from(line, SYMBOL_COLUMN);
    } else {
        for (int axis = 0; axis < 3; axis++) {
            if (!take_coordinate(&line))
                return TEXT("");
        }
    }
    Text symbol = take_word(&line);

    if (symbol.length > 3 && symbol.bytes[3] == '-') /* a negative mass difference touches it */
        symbol.length = 3;
    return symbol.length && (is_digit(symbol.bytes[0]) || symbol.bytes[0] == '-') ? TEXT("")
                                                                                  : symbol;
}

static void add_bond(Molfile *molfile, uint32_t source, uint32_t target, int64_t type)
{
    if (source == NONE || target == NONE)
        lines_fail(&molfile->lines, "the bond names an atom that the molecule does not have");
    if (type < 0 || type >= (int64_t)(sizeof bond_labels / sizeof *bond_labels))
        lines_fail(&molfile->lines, "unknown bond type %lld", (long long)type);
    builder_add_edge(&molfile->builder, source, target, text_of(bond_labels[type]));
}

static bool parse_bond(Text line, int64_t numbers[3])
{
    return take_column(&line, &numbers[0]) && take_column(&line, &numbers[1]) &&
           take_column(&line, &numbers[2]);
}

static uint32_t atom_at(int64_t number, Counts counts)
{
    return number >= 1 && number <= counts.atoms ? (uint32_t)number - 1 : NONE;
}

static void read_v2000(Molfile *molfile, Counts counts)
{
    for (int atom = 1; atom <= counts.atoms; atom++) {
        Text line = needed_line(molfile, "its last atom");
        Text symbol = atom_symbol(line);

        if (!symbol.length)
            lines_fail(&molfile->lines, "expected atom %d of %d, found \"%.*s\"", atom,
                       (int)counts.atoms, TEXT_SHOWN(trim(line)));
        builder_add_counted_vertex(&molfile->builder, usual_symbol(symbol));
    }
    for (int bond = 1; bond <= counts.bonds; bond++) {
        Text line = needed_line(molfile, "its last bond");
        int64_t numbers[3];

        if (!parse_bond(line, numbers))
            lines_fail(&molfile->lines, "expected bond %d of %d, found \"%.*s\"", bond,
                       (int)counts.bonds, TEXT_SHOWN(trim(line)));
        add_bond(molfile, atom_at(numbers[0], counts), atom_at(numbers[1], counts), numbers[2]);
    }
}

/* Takes two words if they are these. */
static bool take_words(Text *rest, const char *first, const char *second)
{
    Text text = *rest;

    if (!text_is(take_word(&text), first) || !text_is(take_word(&text), second))
        return false;
    *rest = text;
    return true;
}

/* What follows "M  V30", joined with the next lines while it ends with a dash. */
static Text v3000_line(Molfile *molfile)
{
    molfile->joined.count = 0;
    for (bool goes_on = true; goes_on;) {
        Text line = needed_line(molfile, "\"M  V30 END CTAB\"");

        if (!take_words(&line, "m", "v30"))
            lines_fail(&molfile->lines, "expected \"M  V30\", found \"%.*s\"",
                       TEXT_SHOWN(trim(line)));
        line = text_from(line, 1);
        goes_on = line.length && line.bytes[line.length - 1] == '-';
        line.length -= goes_on;
        if (molfile->joined.count + line.length > MAX_LINE_BYTES)
            work_fail(molfile->lines.work, FAIL_LIMIT,
                      "a line and its continuations can have at most %d bytes", MAX_LINE_BYTES);
        buffer_add(molfile->lines.work, &molfile->joined, line);
    }
    return buffer_text(&molfile->joined);
}

/* An atom's type: a symbol, a list such as [N,O] or NOT [N,O], or any of these in quotes. */
static Text v3000_type(Text rest)
{
    Text text = trim_start(rest);

    if (text_has_prefix(text, TEXT("\""))) {
        const char *end = memchr(text.bytes + 1, '"', text.length - 1);

        return (Text){text.bytes + 1, end ? (size_t)(end - text.bytes - 1) : 0};
    }
    Text word = take_word(&rest);

    if (text_is(word, "not"))
        take_word(&rest);
    return (Text){text.bytes, text.length - rest.length};
}

/* "INDEX TYPE X Y Z ..." */
static void read_v3000_atom(Molfile *molfile, Text line)
{
    Text rest = line;
    Text key = take_word(&rest);
    Text type = v3000_type(rest);
    int64_t index;

    if (!parse_integer(key, &index) || !type.length)
        lines_fail(&molfile->lines, "expected an atom, found \"%.*s\"", TEXT_SHOWN(line));
    builder_add_vertex(&molfile->builder, key, usual_symbol(type));
}

/* "INDEX TYPE ATOM ATOM ..." */
static void read_v3000_bond(Molfile *molfile, Text line)
{
    Text rest = line;
    int64_t index;
    int64_t type;

    if (!parse_integer(take_word(&rest), &index) || !parse_integer(take_word(&rest), &type))
        lines_fail(&molfile->lines, "expected a bond, found \"%.*s\"", TEXT_SHOWN(line));
    uint32_t source = builder_find_vertex(&molfile->builder, take_word(&rest));

    add_bond(molfile, source, builder_find_vertex(&molfile->builder, take_word(&rest)), type);
}

static void read_v3000_block(Molfile *molfile, const char *name, void (*read)(Molfile *, Text))
{
    for (Text line = v3000_line(molfile); !take_words(&line, "end", name);
         line = v3000_line(molfile))
        read(molfile, line);
}

/* Only the first connection table is the molecule. Any others define R-groups and templates. */
static void read_v3000(Molfile *molfile)
{
    const GraphBuilder *builder = &molfile->builder;
    Counts counts = {-1, -1};

    for (Text line = v3000_line(molfile); !take_words(&line, "end", "ctab");
         line = v3000_line(molfile)) {
        if (take_words(&line, "begin", "atom"))
            read_v3000_block(molfile, "atom", read_v3000_atom);
        else if (take_words(&line, "begin", "bond"))
            read_v3000_block(molfile, "bond", read_v3000_bond);
        else if (text_is(take_word(&line), "counts") &&
                 !(parse_integer(take_word(&line), &counts.atoms) &&
                   parse_integer(take_word(&line), &counts.bonds)))
            lines_fail(&molfile->lines, "COUNTS needs the numbers of atoms and bonds");
    }
    if (counts.atoms < 0)
        lines_fail(&molfile->lines, "the connection table has no COUNTS");
    if ((size_t)counts.atoms != builder->vertex_labels.count ||
        (size_t)counts.bonds != builder->edges.count)
        lines_fail(&molfile->lines,
                   "COUNTS gives %lld atoms and %lld bonds, but there are %zu and %zu",
                   (long long)counts.atoms, (long long)counts.bonds, builder->vertex_labels.count,
                   builder->edges.count);
}

/* Passes over charges, isotopes and the like. Old files have no "M  END". */
static void skip_properties(Molfile *molfile)
{
    bool is_first = true;
    int64_t numbers[3];
    Text line;

    for (Lines before = molfile->lines; molfile_line(molfile, &line); before = molfile->lines) {
        if (take_words(&line, "m", "end"))
            return;
        if (text_has_prefix(line, TEXT(">")) || is_versioned_counts(line)) {
            molfile->lines = before;
            return;
        }
        if (is_first && (parse_bond(line, numbers) || atom_symbol(line).length))
            lines_fail(&molfile->lines, "there are more atoms or bonds than the counts line says");
        is_first &= !line.length;
    }
}

bool molfile_read(Molfile *molfile)
{
    Counts counts = {0};
    Text line;

    molfile->ended = false;
    builder_clear(&molfile->builder);
    if (!read_header(molfile, &line))
        return false;
    parse_counts(line, &counts);
    if (has_version(line, "v3000"))
        read_v3000(molfile);
    else
        read_v2000(molfile, counts);
    skip_properties(molfile);
    return true;
}

static void read_only_molecule(Work *work, void *argument)
{
    Molfile *molfile = argument;
    Text line;

    (void)work;
    if (!molfile_read(molfile))
        lines_fail(&molfile->lines, "there is no molecule");
    bool has_more = false;

    while (!has_more && molfile_line(molfile, &line))
        has_more = is_versioned_counts(line);
    while (!has_more && lines_next(&molfile->lines, &line))
        has_more = trim(line).length > 0;
    if (has_more)
        lines_fail_hint(&molfile->lines, "Use read_sdf.", "there is more than one molecule");
}

Graph graph_from_molfile(Work *work, Text content)
{
    Molfile molfile = {
        .lines = {.work = work, .format = "molfile", .rest = content},
        .builder = {.work = work},
    };

    lines_run(&molfile.lines, read_only_molecule, &molfile);
    return builder_graph(&molfile.builder, false);
}
