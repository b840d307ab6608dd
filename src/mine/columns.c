/* Counts on the occurrence index. */
#include "mine/columns.h"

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
    work_poll(columns->work, 4 + columns_words(columns) / 8);
    return count_rows_kernels[columns->kernel](columns, set, column, needed);
}

RowSet columns_narrow(const Columns *columns, const RowSet *set, const uint64_t *column)
{
    uint64_t *words =
        NEW(columns->work, uint64_t, columns->starts[columns->tall_count] + columns->block_count);
    RowSet result = {words + columns->block_count, words, 0};

    work_poll(columns->work, 4 + columns_words(columns) / 8);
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

void columns_list_graphs(const Columns *columns, const RowSet *set, uint32_t *graphs)
{
    WorkMark mark = work_mark(columns->work);
    uint64_t *places = NEW_ZERO(columns->work, uint64_t, columns->block_count);

    EACH_BIT (bit, set->graphs, columns->block_count)
        bits_add(places, columns->places[bit]);
    EACH_BIT (place, places, columns->block_count)
        *graphs++ = columns->graphs ? columns->graphs[place] : (uint32_t)place;
    work_release(columns->work, mark);
}
