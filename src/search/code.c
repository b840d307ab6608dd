/*
 * DFS codes, and the test for being the least.
 *
 * The test walks the pattern in every way that has spelled the code so far, and looks for a next
 * edge that is less than the code's. A walk that spells all of the code is an automorphism. It
 * shows that everything below the point where it left the code's own walk repeats what lies below
 * that one, so the test goes straight back there; symmetric patterns stay cheap.
 */
#include "search/code.h"

typedef enum Outcome { FOUND_NOTHING, FOUND_LESS, FOUND_AUTOMORPHISM } Outcome;

typedef struct CodeWalk {
    const Code *code;
    size_t steps;
    Work *work;
    bool symmetric;
    uint16_t image[MAX_CODE_VERTICES];  /* by number in the walk, the pattern's vertex */
    uint16_t number[MAX_CODE_VERTICES]; /* the inverse, or NO_INDEX */
    uint16_t unwalked[MAX_CODE_VERTICES];
    bool walked[MAX_CODE_EDGES];
} CodeWalk;

void code_start(Code *code, uint32_t label)
{
    code->vertex_count = 1;
    code->edge_count = 0;
    code->vertices[0] = (CodeVertex){label, NO_INDEX, NO_INDEX, NO_INDEX, 0};
}

static void attach_half(Code *code, uint32_t half, uint32_t vertex, uint16_t to, uint32_t type)
{
    code->halves[half] = (CodeHalf){type, to, code->vertices[vertex].first_half};
    code->vertices[vertex].first_half = (uint16_t)half;
    code->vertices[vertex].degree++;
}

static void detach_half(Code *code, uint32_t vertex)
{
    code->vertices[vertex].first_half = code->halves[code->vertices[vertex].first_half].next;
    code->vertices[vertex].degree--;
}

void code_push(Code *code, const Alphabet *alphabet, CodeEdge edge)
{
    uint32_t e = code->edge_count++;

    code->edges[e] = edge;
    if (edge.to == code->vertex_count)
        code->vertices[code->vertex_count++] =
            (CodeVertex){alphabet->types[edge.type].label, edge.from, (uint16_t)e, NO_INDEX, 0};
    attach_half(code, 2 * e, edge.from, edge.to, edge.type);
    if (edge.from != edge.to)
        attach_half(code, 2 * e + 1, edge.to, edge.from, edge.reverse);
}

void code_pop(Code *code)
{
    uint32_t e = --code->edge_count;
    CodeEdge edge = code->edges[e];

    detach_half(code, edge.from);
    if (edge.from != edge.to)
        detach_half(code, edge.to);
    code->vertex_count -= code->vertices[edge.to].found_by == e;
}

uint32_t code_count_parallel(const Code *code, uint32_t from, uint32_t to, uint32_t type)
{
    uint32_t count = 0;

    for (uint32_t h = code->vertices[from].first_half; h != NO_INDEX; h = code->halves[h].next)
        count += code->halves[h].to == to && code->halves[h].type == type;
    return count;
}

bool code_joins(const Code *code, const Alphabet *alphabet, uint32_t from, uint32_t to,
                uint32_t type)
{
    bool incoming = kind_is_incoming(alphabet, alphabet->types[type].kind);

    for (uint32_t h = code->vertices[from].first_half; h != NO_INDEX; h = code->halves[h].next)
        if (code->halves[h].to == to &&
            kind_is_incoming(alphabet, alphabet->types[code->halves[h].type].kind) == incoming)
            return true;
    return false;
}

static Outcome walk_on(CodeWalk *walk, uint32_t e, uint32_t newest, bool own);

/* Walks a half at `vertex` as the code's edge e, and goes on from there. */
ALWAYS_INLINE Outcome walk_half(CodeWalk *walk, uint32_t e, uint32_t newest, uint32_t vertex,
                                uint32_t half, bool own)
{
    uint32_t to = walk->code->halves[half].to;

    walk->walked[half / 2] = true;
    walk->unwalked[vertex]--;
    walk->unwalked[to] -= to != vertex;
    Outcome outcome = walk_on(walk, e + 1, newest, own);
    walk->walked[half / 2] = false;
    walk->unwalked[vertex]++;
    walk->unwalked[to] += to != vertex;
    return outcome;
}

static Outcome walk_backward(CodeWalk *walk, uint32_t e, uint32_t newest, bool own)
{
    const Code *code = walk->code;
    uint32_t vertex = walk->image[newest];
    uint64_t wanted = edge_order(code->edges[e]);
    uint32_t equal = NO_INDEX;

    for (uint32_t h = code->vertices[vertex].first_half; h != NO_INDEX; h = code->halves[h].next) {
        uint64_t order = (uint64_t)walk->number[code->halves[h].to] << 32 | code->halves[h].type;

        if (walk->walked[h / 2] || order > wanted)
            continue;
        if (order < wanted)
            return FOUND_LESS;
        equal = h;
    }
    return equal == NO_INDEX ? FOUND_NOTHING : walk_half(walk, e, newest, vertex, equal, own);
}

/* `own`: whether this is still the code's own walk. */
static Outcome walk_on(CodeWalk *walk, uint32_t e, uint32_t newest, bool own)
{
    const Code *code = walk->code;

    if (e == code->edge_count) {
        walk->symmetric |= !own;
        return FOUND_AUTOMORPHISM;
    }
    if (++walk->steps % 1024 == 0)
        work_poll(walk->work, 4096);
    CodeEdge edge = code->edges[e];
    if (!is_forward(edge))
        return walk_backward(walk, e, newest, own);

    for (uint32_t left = newest; left != edge.from; left = code->vertices[left].parent)
        if (walk->unwalked[walk->image[left]])
            return FOUND_LESS;

    uint32_t vertex = walk->image[edge.from];
    uint32_t first = NO_INDEX;
    for (uint32_t h = code->vertices[vertex].first_half; h != NO_INDEX; h = code->halves[h].next) {
        CodeHalf half = code->halves[h];

        if (walk->walked[h / 2])
            continue;
        if (half.type < edge.type || walk->number[half.to] != NO_INDEX)
            return FOUND_LESS;
        if (half.type == edge.type && first == NO_INDEX)
            first = h;
    }

    /* Of several equal leaves one is enough, and the code's own is the one. */
    bool leaf_done = own && code->vertices[edge.to].degree == 1;
    for (uint32_t h = first; h != NO_INDEX; h = code->halves[h].next) {
        CodeHalf half = code->halves[h];
        bool stays_own = own && half.to == edge.to;

        if (walk->walked[h / 2] || half.type != edge.type || (stays_own && h != 2 * e))
            continue;
        if (code->vertices[half.to].degree == 1 && !stays_own) {
            walk->symmetric |= leaf_done;
            if (leaf_done)
                continue;
            leaf_done = true;
        }
        walk->image[edge.to] = half.to;
        walk->number[half.to] = edge.to;
        Outcome outcome = walk_half(walk, e, edge.to, vertex, h, stays_own);
        walk->number[half.to] = NO_INDEX;
        if (outcome == FOUND_LESS || (outcome == FOUND_AUTOMORPHISM && !own))
            return outcome;
    }
    return FOUND_NOTHING;
}

Minimality code_minimality(Work *work, const Code *code)
{
    CodeWalk walk;

    walk.code = code;
    walk.work = work;
    walk.steps = 0;
    walk.symmetric = false;
    memset(walk.walked, 0, code->edge_count);
    for (uint32_t v = 0; v < code->vertex_count; v++) {
        walk.number[v] = NO_INDEX;
        walk.unwalked[v] = code->vertices[v].degree;
    }
    for (uint32_t v = 0; v < code->vertex_count; v++) {
        if (code->vertices[v].label != code->vertices[0].label)
            continue;
        walk.image[0] = (uint16_t)v;
        walk.number[v] = 0;
        if (walk_on(&walk, 0, 0, v == 0) == FOUND_LESS)
            return CODE_NOT_LEAST;
        walk.number[v] = NO_INDEX;
    }
    work_poll(work, 4 * walk.steps);
    return walk.symmetric ? CODE_LEAST_SYMMETRIC : CODE_LEAST;
}
