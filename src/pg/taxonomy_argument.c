/*
 * A cache of decoded taxonomies.
 *
 * A value is recognized by its digest, never by its address, which the next row may reuse. For a
 * value that is stored out of line, the TOAST pointer spares fetching even the digest.
 *
 * Each argument of a call site pins the entry that it used last, until the site's memory goes. A
 * few idle entries stay until the end of the transaction. They serve a join that alternates between
 * taxonomies, and a function in SQL or PL/pgSQL whose call sites last for one row only.
 */
#include "pg/taxonomy_argument.h"

#include "access/detoast.h"
#include "lib/ilist.h"
#include "utils/memutils.h"

#include "pg/settings.h"
#include "pg/taxonomy_datum.h"

#define MAX_IDLE_ENTRIES 16

typedef struct Entry {
    dlist_node node;
    Work *work; /* owns the entry */
    Taxonomy taxonomy;
    TaxonomyDigest digest;
    struct varatt_external stored_at; /* where it was last seen out of line, or zeros */
    int pins;
} Entry;

typedef struct Site {
    dlist_node node;
    const FmgrInfo *function;
    MemoryContext context;
    int argument;
    Entry *entry;
    MemoryContextCallback on_reset;
} Site;

static dlist_head entries = DLIST_STATIC_INIT(entries); /* the last used first */
static dlist_head sites = DLIST_STATIC_INIT(sites);
static MemoryContext cache_context;
static bool keeps_idle_entries; /* from the first use in a transaction to its end */

/* Together, the idle entries stay within ggpm.max_memory. */
static void drop_idle_entries(void)
{
    dlist_mutable_iter at;
    size_t bytes = 0;
    int count = 0;

    dlist_foreach_modify(at, &entries)
    {
        Entry *entry = dlist_container(Entry, node, at.cur);

        if (entry->pins)
            continue;
        bytes += entry->work->budget->used;
        if (!keeps_idle_entries || ++count > MAX_IDLE_ENTRIES ||
            bytes > (size_t)setting_max_memory_kb * 1024) {
            dlist_delete(&entry->node);
            backend_work_end(entry->work);
        }
    }
}

static void end_transaction(void *argument)
{
    keeps_idle_entries = false;
    drop_idle_entries();
}

static void watch_transaction(void)
{
    static MemoryContextCallback on_end = {.func = end_transaction};

    if (!keeps_idle_entries && TopTransactionContext) {
        MemoryContextRegisterResetCallback(TopTransactionContext, &on_end);
        keeps_idle_entries = true;
    }
}

/* `entry` may be NULL. */
static void pin(Site *site, Entry *entry)
{
    if (site->entry)
        site->entry->pins--;
    if (entry) {
        entry->pins++;
        dlist_move_head(&entries, &entry->node);
    }
    site->entry = entry;
    drop_idle_entries();
}

static void end_site(void *argument)
{
    Site *site = argument;

    dlist_delete(&site->node);
    pin(site, NULL);
}

static Site *find_site(const FmgrInfo *function, int argument)
{
    dlist_iter at;

    dlist_foreach(at, &sites)
    {
        Site *site = dlist_container(Site, node, at.cur);

        if (site->function == function && site->context == function->fn_mcxt &&
            site->argument == argument)
            return site;
    }
    Site *site = MemoryContextAlloc(function->fn_mcxt, sizeof *site);

    *site = (Site){.function = function,
                   .context = function->fn_mcxt,
                   .argument = argument,
                   .on_reset = {.func = end_site, .arg = site}};
    MemoryContextRegisterResetCallback(site->context, &site->on_reset);
    dlist_push_head(&sites, &site->node);
    return site;
}

/* The entry whose field at `offset` has these bytes, or NULL. */
static Entry *find_entry(size_t offset, const void *bytes, size_t length)
{
    dlist_iter at;

    dlist_foreach(at, &entries)
    {
        Entry *entry = dlist_container(Entry, node, at.cur);

        if (memcmp((char *)entry + offset, bytes, length) == 0)
            return entry;
    }
    return NULL;
}

/* The work is the caller's until it has succeeded, so that an error frees it. */
static Entry *add_entry(Datum datum, TaxonomyDigest digest)
{
    if (!cache_context)
        cache_context =
            AllocSetContextCreate(TopMemoryContext, "ggpm taxonomies", ALLOCSET_SMALL_SIZES);
    Work *work = backend_work_begin(CurrentMemoryContext);
    Entry *entry = NEW(work, Entry, 1);

    *entry = (Entry){.work = work, .taxonomy = datum_taxonomy(work, datum), .digest = digest};
    backend_work_move(work, cache_context);
    dlist_push_head(&entries, &entry->node);
    return entry;
}

static Entry *entry_by_digest(Datum datum)
{
    TaxonomyDigest digest = datum_taxonomy_digest(datum);
    Entry *entry = find_entry(offsetof(Entry, digest), &digest, sizeof digest);

    return entry ? entry : add_entry(datum, digest);
}

static Entry *entry_of(Datum datum)
{
    struct varlena *value = (struct varlena *)DatumGetPointer(datum);
    struct varatt_external pointer;

    if (!VARATT_IS_EXTERNAL_ONDISK(value))
        return entry_by_digest(datum);
    VARATT_EXTERNAL_GET_POINTER(pointer, value);
    Entry *entry = find_entry(offsetof(Entry, stored_at), &pointer, sizeof pointer);

    if (!entry) {
        entry = entry_by_digest(datum);
        entry->stored_at = pointer;
    }
    return entry;
}

const Taxonomy *taxonomy_argument(FunctionCallInfo fcinfo, int argument)
{
    if (PG_ARGISNULL(argument))
        return NULL;
    Site *site = find_site(fcinfo->flinfo, argument);

    watch_transaction();
    Entry *entry = entry_of(PG_GETARG_DATUM(argument));

    if (entry != site->entry)
        pin(site, entry);
    return &entry->taxonomy;
}
