/*
 * How an occurrence is kept: a few words, first the vertices that it uses, then the images of the
 * level's kept vertices. Occurrences with equal records have the same future.
 *
 * In a graph with masks, the used vertices are a mask and each image is a byte. In a larger one,
 * both are lists of 32-bit vertices, the first ascending and filled up with NONE.
 */
#ifndef GGPM_SEARCH_RECORD_H
#define GGPM_SEARCH_RECORD_H

#include "search/level.h"

typedef uint32_t __attribute__((may_alias)) ListedVertex;
typedef uint32_t FourVertices __attribute__((vector_size(16), aligned(8), may_alias));

/* Image number `place` is in the bits from 8 * place of the words of images. */
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define IMAGE_BYTE(place) (place)
#else
#define IMAGE_BYTE(place) ((place) ^ 7)
#endif

typedef struct Layout {
    uint32_t words; /* of the mask, or 0 */
    uint32_t used_count;
    uint32_t stride; /* in words */
} Layout;

ALWAYS_INLINE Layout layout_of(const Level *level, uint32_t words)
{
    uint32_t stride = words ? words + (level->kept_count + 7) / 8
                            : (level->used_count + level->kept_count + 1) / 2;

    return (Layout){words, level->used_count, stride};
}

ALWAYS_INLINE uint32_t record_image(Layout layout, const uint64_t *record, uint32_t place)
{
    if (layout.words)
        return ((const uint8_t *)(record + layout.words))[IMAGE_BYTE(place)];
    return ((const ListedVertex *)record)[layout.used_count + place];
}

/* The place must still be zero. */
ALWAYS_INLINE void record_set_image(Layout layout, uint64_t *record, uint32_t place,
                                    uint32_t vertex)
{
    if (layout.words)
        record[layout.words + place / 8] |= (uint64_t)vertex << place % 8 * 8;
    else
        ((ListedVertex *)record)[layout.used_count + place] = vertex;
}

ALWAYS_INLINE bool record_uses(Layout layout, const uint64_t *record, uint32_t vertex)
{
    typedef uint64_t Halves __attribute__((vector_size(16)));
    FourVertices found = {0};

    if (layout.words)
        return record[layout.words == 1 ? 0 : vertex / 64] >> vertex % 64 & 1;
    for (uint32_t i = 0; i < layout.used_count / 4; i++)
        found |= (FourVertices)(((const FourVertices *)record)[i] == vertex);
    return ((Halves)found)[0] | ((Halves)found)[1];
}

ALWAYS_INLINE void record_use(Layout layout, uint64_t *record, uint32_t vertex)
{
    ListedVertex *used = (ListedVertex *)record;
    uint32_t at = layout.used_count - 1;

    if (layout.words) {
        record[layout.words == 1 ? 0 : vertex / 64] |= bit_of(vertex);
        return;
    }
    for (; at > 0 && used[at - 1] > vertex; at--)
        used[at] = used[at - 1];
    used[at] = vertex;
}

/* No vertices, and every image zero. */
ALWAYS_INLINE void record_clear(Layout layout, uint64_t *record)
{
    for (uint32_t w = 0; w < layout.stride; w++)
        record[w] = !layout.words && 2 * w < layout.used_count ? UINT64_MAX : 0;
}

/* As is_mirrored. */
ALWAYS_INLINE bool record_is_mirrored(Layout layout, const uint64_t *record,
                                      const CodedGraph *graph, uint32_t vertex)
{
    if (layout.words)
        return is_mirrored(graph, record, vertex, layout.words);
    return graph->twins && graph->twins[vertex] != vertex &&
           !record_uses(layout, record, graph->twins[vertex]);
}

/* Whether the occurrence uses none of the arc's inner vertices. */
ALWAYS_INLINE bool record_clears_path(Layout layout, const uint64_t *record,
                                      const CodedGraph *graph, uint32_t arc)
{
    if (layout.words)
        return path_avoids(graph, arc, record, layout.words);
    Inner inner = inner_of(graph->data, graph->arcs[arc].edge);
    for (uint32_t i = 0; i < inner.count; i++)
        if (record_uses(layout, record, inner.vertices[i]))
            return false;
    return true;
}

ALWAYS_INLINE void record_use_path(Layout layout, uint64_t *record, const CodedGraph *graph,
                                   uint32_t arc)
{
    for (uint32_t w = 0; graph->path_masks && w < layout.words; w++)
        record[w] |= graph->path_masks[(size_t)arc * layout.words + w];
    if (layout.words)
        return;
    Inner inner = inner_of(graph->data, graph->arcs[arc].edge);
    for (uint32_t i = 0; i < inner.count; i++)
        record_use(layout, record, inner.vertices[i]);
}

#endif
