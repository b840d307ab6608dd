/* Builds the occurrence index of a topology, and counts on it. */
#include "mine/columns.h"

/* In a hierarchy this small, columns that are never frequent cost less than finding them out. */
#define FEW_NODES 48

static uint32_t word_count(const Columns *columns)
{
    return columns->starts[columns->block_count];
}

static uint32_t height_of(const RowTable *table, uint32_t place)
{
    return table->starts.items[place + 1] - table->starts.items[place];
}

/* A counting sort, tallest first. Heights past a bound need no order: there are few of them. */
static const uint32_t *sort_by_height(Work *work, const RowTable *table)
{
    uint32_t bound = 4 * (table->row_count / table->graph_count) + 64;
    uint32_t *next = NEW_ZERO(work, uint32_t, bound + 2);
    uint32_t *places = NEW(work, uint32_t, table->graph_count);

    for (uint32_t place = 0; place < table->graph_count; place++)
        next[bound - LEAST(height_of(table, place), bound) + 1]++;
    for (uint32_t i = 0; i <= bound; i++)
        next[i + 1] += next[i];
    for (uint32_t place = 0; place < table->graph_count; place++)
        places[next[bound - LEAST(height_of(table, place), bound)]++] = place;
    return places;
}

/* Returns the place of each row's bit. */
static const size_t *lay_out(Columns *columns, const RowTable *table, const Level *level)
{
    Work *work = columns->work;
    uint32_t blocks = bits_words(table->graph_count);
    uint32_t *starts = NEW_ZERO(work, uint32_t, blocks + 1);
    uint64_t *positives = NEW_ZERO(work, uint64_t, blocks);
    uint64_t *graphs = NEW_ZERO(work, uint64_t, blocks);
    size_t *bits = NEW(work, size_t, table->row_count);

    columns->places = sort_by_height(work, table);
    columns->tall_count = 0;
    for (uint32_t i = 0; i < table->graph_count; i++) {
        uint32_t place = columns->places[i];
        uint32_t height = height_of(table, place);

        starts[i / 64 + 1] = GREATEST(starts[i / 64 + 1], starts[i / 64] + height);
        columns->tall_count = height > 1 ? i / 64 + 1 : columns->tall_count;
        bits_add(graphs, i);
        positives[i / 64] |= place < level->positives ? bit_of(i) : 0;
        for (uint32_t row = 0; row < height; row++)
            bits[table->starts.items[place] + row] = 64 * (size_t)(starts[i / 64] + row) + i % 64;
        work_poll(work, 4 + height);
    }
    columns->block_count = blocks;
    columns->starts = starts;
    columns->positives = positives;
    columns->all = (RowSet){NEW_ZERO(work, uint64_t, starts[blocks]), graphs, table->graph_count};
    for (uint32_t row = 0; row < table->row_count; row++)
        bits_add(columns->all.rows, bits[row]);
    return bits;
}

static void add_column(Columns *columns, size_t slot, uint64_t *column)
{
    VECTOR_PUSH(columns->work, columns->filled, slot);
    columns->of_nodes.items[slot] = column;
}

/* Gives a column to each node that is frequent at the position. */
static void add_frequent_columns(Columns *columns, const RowTable *table, const LabelView *nodes,
                                 uint32_t p, uint32_t min_count)
{
    typedef struct {
        uint32_t support;
        uint32_t last_place;
    } Tally;
    Tally *tallies = NEW_ZERO(columns->work, Tally, nodes->count);

    for (uint32_t place = 0; place < table->graph_count; place++) {
        for (uint32_t row = table->starts.items[place]; row < table->starts.items[place + 1];
             row++) {
            const uint32_t *start = nodes->start + row_lineages(table, row)[p];

            for (uint32_t at = start[0]; at < start[1]; at++) {
                Tally *tally = &tallies[nodes->items[at]];

                *tally = (Tally){tally->support + (tally->last_place != place + 1), place + 1};
            }
            work_poll(columns->work, start[1] - start[0]);
        }
    }
    for (uint32_t node = 0; node < nodes->count; node++)
        if (tallies[node].support >= min_count)
            add_column(columns, p * columns->stride + node,
                       NEW_ZERO(columns->work, uint64_t, word_count(columns)));
}

static void fill_position(Columns *columns, const RowTable *table, Position position, uint32_t p,
                          const size_t *bits, uint32_t min_count)
{
    const LabelView *nodes = &position.hierarchy->nodes;
    uint64_t **of_nodes = columns->of_nodes.items + p * columns->stride;
    bool on_sight = nodes->count <= FEW_NODES;
    uint32_t skipped = !is_helper(position.hierarchy, position.top); /* the top covers all rows */

    if (!on_sight)
        add_frequent_columns(columns, table, nodes, p, min_count);
    for (uint32_t row = 0; row < table->row_count; row++) {
        const uint32_t *start = nodes->start + row_lineages(table, row)[p];

        for (uint32_t at = start[0] + skipped; at < start[1]; at++) {
            if (!of_nodes[nodes->items[at]] && on_sight)
                add_column(columns, p * columns->stride + nodes->items[at],
                           NEW_ZERO(columns->work, uint64_t, word_count(columns)));
            if (of_nodes[nodes->items[at]])
                bits_add(of_nodes[nodes->items[at]], bits[row]);
        }
        if (row % 256 == 0)
            work_poll(columns->work, 256 * (start[1] - start[0]));
    }
}

static void fill_extensions(Columns *columns, const RowTable *table, const size_t *bits,
                            uint32_t min_count)
{
    Work *work = columns->work;
    uint32_t *rows = NEW_ZERO(work, uint32_t, table->extension_count);
    uint64_t **of_extensions = NEW_ZERO(work, uint64_t *, table->extension_count);

    for (size_t i = 0; i < table->extensions.count; i++)
        if (++rows[table->extensions.items[i] >> 32] == min_count)
            of_extensions[table->extensions.items[i] >> 32] =
                NEW_ZERO(work, uint64_t, word_count(columns));
    for (size_t i = 0; i < table->extensions.count; i++) {
        if (of_extensions[table->extensions.items[i] >> 32])
            bits_add(of_extensions[table->extensions.items[i] >> 32],
                     bits[(uint32_t)table->extensions.items[i]]);
        work_poll(work, 2);
    }
    columns->of_extensions = of_extensions;
    columns->extension_count = 0;
    for (uint32_t x = 0; x < table->extension_count; x++)
        if (of_extensions[x] && columns_count(columns, &columns->all, of_extensions[x], min_count))
            of_extensions[columns->extension_count++] = of_extensions[x];
}

void columns_build(Columns *columns, const RowTable *table, const Topology *topology,
                   const Level *level, uint32_t min_count)
{
    columns->work = topology->searcher->work;
    columns->kernel = kernel_in_use();
    columns->stride = 0;
    for (uint32_t p = 0; p < table->width; p++)
        columns->stride = GREATEST(columns->stride, topology->positions[p].hierarchy->node_count);
    VECTOR_RESERVE(columns->work, columns->of_nodes, table->width * columns->stride);
    while (columns->of_nodes.count < table->width * columns->stride)
        columns->of_nodes.items[columns->of_nodes.count++] = NULL;

    const size_t *bits = lay_out(columns, table, level);
    for (uint32_t p = 0; p < table->width; p++)
        fill_position(columns, table, topology->positions[p], p, bits, min_count);
    fill_extensions(columns, table, bits, min_count);
}

void columns_clear(Columns *columns)
{
    while (columns->filled.count)
        columns->of_nodes.items[columns->filled.items[--columns->filled.count]] = NULL;
}

/* The OR of a & b over one block, with `flip` applied to b. Stores a & b unless `out` is NULL. */
ALWAYS_INLINE uint64_t fold_block(const uint64_t *a, const uint64_t *b, uint64_t flip,
                                  uint64_t *out, size_t start, size_t end)
{
    Quad wide = {0};
    uint64_t any = 0;

    for (; start + 4 <= end; start += 4) {
        Quad both = *(const Quad *)(a + start) & (*(const Quad *)(b + start) ^ flip);

        if (out)
            *(Quad *)(out + start) = both;
        wide |= both;
    }
    for (; start < end; start++) {
        if (out)
            out[start] = a[start] & b[start];
        any |= a[start] & (b[start] ^ flip);
    }
    return any | wide[0] | wide[1] | wide[2] | wide[3];
}

/* The low blocks come first: they are cheap, and their graphs are the likeliest to be lost. */
ALWAYS_INLINE uint32_t count_rows(const Columns *columns, const RowSet *set, const uint64_t *column,
                                  uint32_t needed)
{
    const uint32_t *starts = columns->starts;
    const uint64_t *flat = column + starts[columns->tall_count] - columns->tall_count;
    uint32_t left = set->support;

    for (uint32_t b = columns->tall_count; b < columns->block_count; b++)
        left -= __builtin_popcountll(set->graphs[b] & ~flat[b]);
    for (uint32_t b = columns->tall_count; b-- > 0 && left >= needed;)
        if (set->graphs[b])
            left -= __builtin_popcountll(
                set->graphs[b] & ~fold_block(set->rows, column, 0, NULL, starts[b], starts[b + 1]));
    return left >= needed ? left : 0;
}

/* In a block of one word the graphs are the rows, which are not stored twice. */
ALWAYS_INLINE uint32_t narrow_rows(const Columns *columns, const RowSet *set,
                                   const uint64_t *column, const RowSet *result)
{
    const uint32_t *starts = columns->starts;
    const uint64_t *flat = column + starts[columns->tall_count] - columns->tall_count;
    uint32_t support = 0;

    for (uint32_t b = 0; b < columns->block_count; b++) {
        if (b >= columns->tall_count)
            result->graphs[b] = set->graphs[b] & flat[b];
        else
            result->graphs[b] = set->graphs[b] ? fold_block(set->rows, column, 0, result->rows,
                                                            starts[b], starts[b + 1])
                                               : 0;
        support += __builtin_popcountll(result->graphs[b]);
    }
    return support;
}

DEFINE_KERNELS(uint32_t, count_rows,
               (const Columns *columns, const RowSet *set, const uint64_t *column, uint32_t needed),
               (columns, set, column, needed));
DEFINE_KERNELS(uint32_t, narrow_rows,
               (const Columns *columns, const RowSet *set, const uint64_t *column,
                const RowSet *result),
               (columns, set, column, result));

uint32_t columns_count(const Columns *columns, const RowSet *set, const uint64_t *column,
                       uint32_t needed)
{
    work_poll(columns->work, 4 + word_count(columns) / 8);
    return count_rows_kernels[columns->kernel](columns, set, column, needed);
}

RowSet columns_narrow(const Columns *columns, const RowSet *set, const uint64_t *column)
{
    uint64_t *words =
        NEW(columns->work, uint64_t, columns->starts[columns->tall_count] + columns->block_count);
    RowSet result = {words + columns->block_count, words, 0};

    work_poll(columns->work, 4 + word_count(columns) / 8);
    result.support = narrow_rows_kernels[columns->kernel](columns, set, column, &result);
    return result;
}

bool columns_cover(const Columns *columns, const RowSet *set, const uint64_t *column)
{
    for (uint32_t b = 0; b < columns->block_count; b++) {
        if (b >= columns->tall_count
                ? set->graphs[b] & ~column[columns->starts[b]]
                : set->graphs[b] && fold_block(set->rows, column, ~(uint64_t)0, NULL,
                                               columns->starts[b], columns->starts[b + 1]))
            return false;
    }
    return true;
}

void columns_list_graphs(const Columns *columns, const RowSet *set, const Level *level,
                         uint32_t *graphs)
{
    WorkMark mark = work_mark(columns->work);
    uint64_t *places = NEW_ZERO(columns->work, uint64_t, columns->block_count);

    EACH_BIT (bit, set->graphs, columns->block_count)
        bits_add(places, columns->places[bit]);
    EACH_BIT (place, places, columns->block_count)
        *graphs++ = level->graphs.items[place];
    work_release(columns->work, mark);
}
