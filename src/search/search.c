/* Walks the tree of least codes on several threads. */
#include "search/search.h"

#include "base/team.h"
#include "search/grow.h"
#include "search/parts.h"

#define LEVEL_COUNT (MAX_PATTERN_EDGES + 1)

/* A searcher and its stack. The level at index e is that of the first e edges of its code. */
typedef struct Walker {
    Searcher searcher;
    struct Crew *crew;
    Level *levels[LEVEL_COUNT];

    /* The levels from `first_open` to before `end_open` are open to other threads. */
    pthread_mutex_t lock;
    uint32_t first_open;
    uint32_t end_open;
} Walker;

typedef struct Crew {
    Search *search;
    _Atomic(Walker *) *walkers;
    atomic_uint next_root;
    atomic_uint busy;     /* walkers that have work or are about to take some */
    pthread_mutex_t lock; /* guards the control's counters */
} Crew;

static Level *level_at(Walker *walker, uint32_t depth)
{
    if (!walker->levels[depth]) {
        /* A block, because a miner's marks come and go. */
        walker->levels[depth] = work_resize(walker->searcher.work, NULL, 1, sizeof(Level));
        memset(walker->levels[depth], 0, sizeof(Level));
    }
    return walker->levels[depth];
}

static void report_counters(Walker *walker)
{
    Counters *total = &walker->crew->search->control->counters;
    Counters *own = &walker->searcher.counters;

    work_lock(walker->searcher.work, &walker->crew->lock);
    total->candidates += own->candidates;
    total->encodings += own->encodings;
    total->canonicity_tests += own->canonicity_tests;
    total->topologies += own->topologies;
    total->occurrences += own->occurrences;
    total->searches += own->searches;
    work_unlock(walker->searcher.work);
    *own = (Counters){0};
}

/* Adds an extension of `parent` to the code, and returns its level, or NULL if it is no child. */
static Level *take_extension(Walker *walker, const Level *parent, const Extension *extension)
{
    Searcher *searcher = &walker->searcher;
    const Search *search = searcher->search;

    if (extension->skipped ||
        !meets_needs(growth_needs(search), extension->positives, extension->negatives))
        return NULL;
    Minimality minimality = extension_minimality(searcher, extension);
    if (minimality == CODE_NOT_LEAST)
        return NULL;
    if (searcher->code.edge_count == MAX_PATTERN_EDGES)
        work_fail_hint(searcher->work, FAIL_LIMIT, "Set max_edges, or raise min_support.",
                       "a pattern can have at most %d edges, and a larger one qualifies",
                       MAX_PATTERN_EDGES);

    code_push(&searcher->code, &search->collection->alphabet, extension->edge);
    Level *level = level_at(walker, searcher->code.edge_count);
    if (!parts_assign(searcher, parent, extension, level)) {
        code_pop(&searcher->code);
        return NULL;
    }
    level->legacy = NULL;
    level->symmetric = minimality == CODE_LEAST_SYMMETRIC;
    searcher->parent = parent;
    grow_child(searcher->grower, parent, extension, level);
    if (++searcher->counters.topologies == 256)
        report_counters(walker);
    return level;
}

static void set_open_levels(Walker *walker, uint32_t end)
{
    if (walker->searcher.search->threads == 1)
        return;
    pthread_mutex_lock(&walker->lock);
    walker->first_open = walker->first_open < walker->end_open ? walker->first_open : end - 1;
    walker->end_open = end;
    pthread_mutex_unlock(&walker->lock);
}

/* Searches below the walker's code. */
static void explore(Walker *walker, Level *level)
{
    Searcher *searcher = &walker->searcher;
    uint32_t depth = searcher->code.edge_count;

    if (!level->extensions.count)
        return;
    parts_divide(searcher, level);
    level->next = 0;
    set_open_levels(walker, depth + 1);
    for (uint32_t i = level->next++; i < level->extensions.count; i = level->next++) {
        Level *child = take_extension(walker, level, &level->extensions.items[i]);

        if (!child)
            continue;
        if (searcher->search->miner.visit(searcher, child))
            explore(walker, child);
        code_pop(&searcher->code);
    }
    set_open_levels(walker, depth);
    while (level->borrowers)
        team_pause(searcher->work);
}

/* Claims the victim's shallowest open extension and copies the code that it extends. */
static Level *borrow_level(Walker *thief, Walker *victim, uint32_t *index)
{
    Code *code = &thief->searcher.code;
    Level *borrowed = NULL;

    pthread_mutex_lock(&victim->lock);
    for (uint32_t depth = victim->first_open; !borrowed && depth < victim->end_open; depth++) {
        Level *level = victim->levels[depth];

        if (level->next >= level->extensions.count ||
            (*index = level->next++) >= level->extensions.count)
            continue;
        borrowed = level;
        level->borrowers++;
        thief->crew->busy++;
        code_start(code, victim->searcher.code.vertices[0].label);
        for (uint32_t e = 0; e < depth; e++)
            code_push(code, &thief->searcher.search->collection->alphabet,
                      victim->searcher.code.edges[e]);
    }
    pthread_mutex_unlock(&victim->lock);
    return borrowed;
}

static bool steal_from(Walker *thief, Walker *victim)
{
    Searcher *searcher = &thief->searcher;
    const Miner *miner = &searcher->search->miner;
    uint32_t index;
    Level *parent = victim && victim != thief ? borrow_level(thief, victim, &index) : NULL;

    if (!parent)
        return false;
    Level *child = take_extension(thief, parent, &parent->extensions.items[index]);
    if (!miner->leaves_legacy)
        parent->borrowers--;
    bool grows = child && miner->visit(searcher, child);
    if (miner->leaves_legacy)
        parent->borrowers--;
    if (grows)
        explore(thief, child);
    thief->crew->busy--;
    return true;
}

static void search_roots(Walker *walker)
{
    Searcher *searcher = &walker->searcher;
    const Collection *collection = searcher->search->collection;
    Level *root = level_at(walker, 0);

    for (uint32_t label = walker->crew->next_root++;
         label < collection->alphabet.vertex_labels.view.count; label = walker->crew->next_root++) {
        work_poll(searcher->work, 8);
        if (collection->holder_start[label + 1] - collection->holder_start[label] <
            least_support(growth_needs(searcher->search)))
            continue;
        code_start(&searcher->code, label);
        grow_root(searcher->grower, root);
        parts_begin(searcher, root);
        explore(walker, root);
    }
}

static void run_walker(Work *work, uint32_t member, void *argument)
{
    Crew *crew = argument;
    Search *search = crew->search;
    Walker *walker = NEW_ZERO(work, Walker, 1);
    Searcher *searcher = &walker->searcher;

    walker->crew = crew;
    walker->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    searcher->no_vertices = NEW_ZERO(work, uint64_t, bits_words(search->collection->most_vertices));
    searcher->work = work;
    searcher->search = search;
    searcher->index = member;
    searcher->rematcher = rematcher_create(work, search->collection);
    searcher->grower = grower_create(searcher);
    searcher->state = search->miner.begin ? search->miner.begin(searcher) : NULL;
    crew->walkers[member] = walker;

    search_roots(walker);
    crew->busy--;
    while (crew->busy) {
        bool stolen = false;

        for (uint32_t i = 1; i < search->threads && !stolen; i++)
            stolen = steal_from(walker, crew->walkers[(member + i) % search->threads]);
        if (!stolen)
            team_pause(work);
    }
    if (search->miner.end)
        search->miner.end(searcher);
    report_counters(walker);
}

static void do_chores(Work *work, void *argument)
{
    Crew *crew = argument;
    Search *search = crew->search;

    if (search->miner.chore)
        search->miner.chore(work, search->miner.shared);
    if (!search->control->progress)
        return;
    work_lock(work, &crew->lock);
    Control snapshot = *search->control;
    work_unlock(work);
    snapshot.progress(work, &snapshot);
}

void search_run(Work *work, Search *search)
{
    WorkMark mark = work_mark(work);
    Crew crew = {.search = search, .busy = search->threads, .lock = PTHREAD_MUTEX_INITIALIZER};
    double start = clock_seconds();

    crew.walkers = work_alloc_zero(work, search->threads, sizeof *crew.walkers);
    team_run(work, search->threads, run_walker, do_chores, &crew);
    work_release(work, mark);
    search->control->search_seconds += clock_seconds() - start;
}
