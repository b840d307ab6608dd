/*
 * Chooses the host's edges for the parallel edges between two vertices of a pattern.
 *
 * The sets of links that can be matched into a bundle form a matroid. So taking each link that
 * still fits gives the lexicographically first full set, and the sets can be listed without dead
 * ends and each once, however many assignments lead to it. With general labels a link may fit only
 * if others move to another strand, which an augmenting path finds out.
 */
#include "graph/match_plan.h"

/* Queues the strands that the choice could move to. Returns one that has room, or NONE. */
static uint32_t offer(MatchSearch *search, const Bundle *bundle, uint32_t choice, uint32_t **tail)
{
    uint32_t kind = search->host->links[search->choices[choice].link].kind;

    search_spend(search, bundle->strands.high - bundle->strands.low);
    for (uint32_t s = bundle->strands.low; s < bundle->strands.high; s++) {
        const Strand *strand = &search->plan->strands[s];
        StrandState *state = &search->strands[s];

        if (state->via != NONE || !strand_accepts(search->matcher, strand, kind))
            continue;
        state->via = choice;
        state->queued = NONE;
        **tail = s;
        *tail = &state->queued;
        if (state->load < strand->size)
            return s;
    }
    return NONE;
}

/* Finds a strand for the newest choice, and moves older ones if it has to. */
static bool assign(MatchSearch *search, const Bundle *bundle, uint32_t newest)
{
    StrandState *states = search->strands;
    bool general = search->matcher->edges->above != NULL;
    uint32_t head = NONE;
    uint32_t *tail = &head;
    uint32_t open = offer(search, bundle, newest, &tail);

    for (uint32_t s = head; general && open == NONE && s != NONE; s = states[s].queued) {
        search_spend(search, newest - bundle->first);
        for (uint32_t choice = bundle->first; open == NONE && choice < newest; choice++)
            if (search->choices[choice].strand == s)
                open = offer(search, bundle, choice, &tail);
    }
    if (open != NONE)
        states[open].load++;
    for (uint32_t s = open; s != NONE;) {
        LinkChoice *moved = &search->choices[states[s].via];
        uint32_t left = moved->strand;

        moved->strand = s;
        s = left;
    }
    for (uint32_t s = head; s != NONE; s = states[s].queued)
        states[s].via = NONE;
    return open != NONE;
}

/* Completes the first `kept` choices with these links. If it cannot, only those remain. */
static bool fill(MatchSearch *search, const Bundle *bundle, uint32_t kept, NumberRange links)
{
    uint32_t count = kept;

    for (uint32_t link = links.low;
         count < bundle->size && links.high - link >= bundle->size - count && search->fuel >= 0;
         link++) {
        search->choices[bundle->first + count] = (LinkChoice){link, NONE};
        count += assign(search, bundle, bundle->first + count);
    }
    if (count == bundle->size)
        return true;
    while (count > kept)
        search->strands[search->choices[bundle->first + --count].strand].load--;
    return false;
}

bool bundle_first(MatchSearch *search, const Bundle *bundle, uint32_t from, uint32_t to)
{
    NumberRange links = {host_seek(search->host, from, to), host_seek(search->host, from, to + 1)};

    for (uint32_t s = bundle->strands.low; s < bundle->strands.high; s++)
        search->strands[s] = (StrandState){.via = NONE};
    search_spend(search, 4 + bundle->strands.high - bundle->strands.low);
    return fill(search, bundle, 0, links);
}

bool bundle_next(MatchSearch *search, const Bundle *bundle, uint32_t from, uint32_t to)
{
    uint32_t end = host_seek(search->host, from, to + 1);

    for (uint32_t kept = bundle->size; kept--;) {
        LinkChoice dropped = search->choices[bundle->first + kept];

        search->strands[dropped.strand].load--;
        search_spend(search, 2);
        if (fill(search, bundle, kept, (NumberRange){dropped.link + 1, end}))
            return true;
    }
    return false;
}
