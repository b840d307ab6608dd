/* Builds a topology's occurrence index, from its rows or from the planes of variants. */
#include "mine/columns.h"

/* In a hierarchy this small, columns that are never frequent cost less than finding them out. */
#define FEW_NODES 48
#define FEW_LINEAGES 128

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

    columns->graphs = level->graphs.items;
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

static void add_column(Columns *columns, size_t slot)
{
    VECTOR_PUSH(columns->work, columns->filled, slot);
    columns->of_nodes.items[slot] = NEW_ZERO(columns->work, uint64_t, columns_words(columns));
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
            add_column(columns, p * columns->stride + node);
}

/* A real top covers all rows, and needs no column. */
static uint32_t skipped_nodes(Position position)
{
    return !is_helper(position.hierarchy, position.top);
}

/* With few lineages, each row sets one bit, and the nodes' columns are unions of whole words. */
static void fill_by_lineages(Columns *columns, const RowTable *table, Position position, uint32_t p,
                             const size_t *bits)
{
    const LabelView *nodes = &position.hierarchy->nodes;
    uint64_t **of_nodes = columns->of_nodes.items + p * columns->stride;
    size_t words = columns_words(columns);
    uint64_t *of_lineages[FEW_LINEAGES] = {0};
    Work *scratch = work_begin_inner(columns->work);

    for (uint32_t row = 0; row < table->row_count; row++) {
        uint32_t lineage = row_lineages(table, row)[p];

        if (!of_lineages[lineage])
            of_lineages[lineage] = NEW_ZERO(scratch, uint64_t, words);
        bits_add(of_lineages[lineage], bits[row]);
        if (row % 256 == 0)
            work_poll(columns->work, 256);
    }
    for (uint32_t lineage = 0; lineage < nodes->data_count; lineage++) {
        for (uint32_t at = nodes->start[lineage] + skipped_nodes(position);
             of_lineages[lineage] && at < nodes->start[lineage + 1]; at++) {
            if (!of_nodes[nodes->items[at]])
                add_column(columns, p * columns->stride + nodes->items[at]);
            uint64_t *column = of_nodes[nodes->items[at]];

            for (size_t w = 0; w < words; w++)
                column[w] |= of_lineages[lineage][w];
            work_poll(columns->work, words);
        }
    }
    work_end(scratch);
}

static void fill_position(Columns *columns, const RowTable *table, Position position, uint32_t p,
                          const size_t *bits, uint32_t min_count)
{
    const LabelView *nodes = &position.hierarchy->nodes;
    uint64_t **of_nodes = columns->of_nodes.items + p * columns->stride;
    uint32_t skipped = skipped_nodes(position);

    if (nodes->count <= FEW_NODES && nodes->data_count <= FEW_LINEAGES) {
        fill_by_lineages(columns, table, position, p, bits);
        return;
    }
    add_frequent_columns(columns, table, nodes, p, min_count);
    for (uint32_t row = 0; row < table->row_count; row++) {
        const uint32_t *start = nodes->start + row_lineages(table, row)[p];

        for (uint32_t at = start[0] + skipped; at < start[1]; at++)
            if (of_nodes[nodes->items[at]])
                bits_add(of_nodes[nodes->items[at]], bits[row]);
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
                NEW_ZERO(work, uint64_t, columns_words(columns));
    for (size_t i = 0; i < table->extensions.count; i++) {
        if (of_extensions[table->extensions.items[i] >> 32])
            bits_add(of_extensions[table->extensions.items[i] >> 32],
                     bits[(uint32_t)table->extensions.items[i]]);
        work_poll(work, 2);
    }
    columns->of_extensions = of_extensions;
    for (uint32_t x = 0; x < table->extension_count; x++)
        if (of_extensions[x] && columns_count(columns, &columns->all, of_extensions[x], min_count))
            of_extensions[columns->extension_count++] = of_extensions[x];
}

static void begin_columns(Columns *columns, const RowTable *table, const Topology *topology)
{
    columns->extension_count = 0;
    columns->work = topology->searcher->work;
    columns->kernel = kernel_in_use();
    columns->stride = 0;
    for (uint32_t p = 0; p < table->width; p++)
        columns->stride = GREATEST(columns->stride, topology->positions[p].hierarchy->node_count);
    VECTOR_RESERVE(columns->work, columns->of_nodes, table->width * columns->stride);
    while (columns->of_nodes.count < table->width * columns->stride)
        columns->of_nodes.items[columns->of_nodes.count++] = NULL;
}

void columns_build(Columns *columns, const RowTable *table, const Topology *topology,
                   const Level *level, uint32_t min_count)
{
    begin_columns(columns, table, topology);

    const size_t *bits = lay_out(columns, table, level);
    for (uint32_t p = 0; p < table->width; p++)
        fill_position(columns, table, topology->positions[p], p, bits, min_count);
    fill_extensions(columns, table, bits, min_count);
}

/* Adds one row of each of the variant's members that are in `members`. */
static void add_members(const Columns *columns, uint64_t *column, const Variant *variant,
                        uint32_t row, const uint64_t *members)
{
    for (uint32_t b = 0; b < variant->block_count; b++)
        column[columns->starts[variant->first_block + b] + row] |= members[b];
}

/* Graphs keep the bits that they have in the planes. */
static void lay_out_variants(Columns *columns, const RowTable *table, const Level *level,
                             const Variants *variants)
{
    uint32_t blocks = bits_words(variants->graph_count);
    uint32_t *starts = NEW_ZERO(columns->work, uint32_t, blocks + 1);

    columns->all = (RowSet){.graphs = NEW_ZERO(columns->work, uint64_t, blocks)};
    for (uint32_t place = 0; place < table->graph_count; place++) {
        const Variant *variant = &variants->items[level->graphs.items[place]];

        for (uint32_t b = variant->first_block; b < variant->first_block + variant->block_count;
             b++) {
            starts[b + 1] = GREATEST(starts[b + 1], height_of(table, place));
            columns->all.graphs[b] |= variant->members[b - variant->first_block];
        }
        columns->all.support += variant->size;
    }
    columns->tall_count = 0;
    for (uint32_t b = 0; b < blocks; b++) {
        columns->tall_count = starts[b + 1] > 1 ? b + 1 : columns->tall_count;
        if (__builtin_add_overflow(starts[b], GREATEST(starts[b + 1], 1), &starts[b + 1]))
            work_fail(columns->work, FAIL_LIMIT, "a topology has too many occurrences");
    }
    columns->block_count = blocks;
    columns->starts = starts;
    columns->places = variants->graphs;
    columns->graphs = NULL;
    columns->all.rows = NEW_ZERO(columns->work, uint64_t, starts[blocks]);
}

void columns_build_for_variants(Columns *columns, const RowTable *table, const Topology *topology,
                                const Level *level, const Variants *variants)
{
    begin_columns(columns, table, topology);
    lay_out_variants(columns, table, level, variants);
    for (uint32_t place = 0; place < table->graph_count; place++) {
        const Variant *variant = &variants->items[level->graphs.items[place]];

        for (uint32_t row = 0; row < height_of(table, place); row++) {
            const uint32_t *slots = row_lineages(table, table->starts.items[place] + row);

            add_members(columns, columns->all.rows, variant, row, variant->members);
            for (uint32_t p = 0; p < table->width; p++) {
                bool of_edge = topology->positions[p].point >= topology->pattern.vertex_count;
                const uint32_t *start = variants->plane_start[of_edge] + slots[p];

                for (const Plane *plane = variants->planes[of_edge] + start[0];
                     plane < variants->planes[of_edge] + start[1]; plane++) {
                    if (!column_of(columns, p, plane->node))
                        add_column(columns, p * columns->stride + plane->node);
                    add_members(columns, columns->of_nodes.items[p * columns->stride + plane->node],
                                variant, row, plane->members);
                }
                work_poll(columns->work, (size_t)(start[1] - start[0]) * variant->block_count);
            }
        }
    }
}

void columns_clear(Columns *columns)
{
    while (columns->filled.count)
        columns->of_nodes.items[columns->filled.items[--columns->filled.count]] = NULL;
}
