/* Equality, order and hashes of taxonomies, all from the digest. Indexes store them. */
#include "pg/taxonomy_datum.h"

#include "base/hash.h"

static int compare_arguments(FunctionCallInfo fcinfo)
{
    TaxonomyDigest a = datum_taxonomy_digest(PG_GETARG_DATUM(0));
    TaxonomyDigest b = datum_taxonomy_digest(PG_GETARG_DATUM(1));
    int order = memcmp(a.bytes, b.bytes, sizeof a.bytes);

    return COMPARE(order, 0);
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define COMPARISON(name, relation)                                                                 \
    SQL_FUNCTION(ggpm_taxonomy_##name)                                                             \
    {                                                                                              \
        PG_RETURN_BOOL(compare_arguments(fcinfo) relation 0);                                      \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

COMPARISON(eq, ==)
COMPARISON(ne, !=)
COMPARISON(lt, <)
COMPARISON(le, <=)
COMPARISON(gt, >)
COMPARISON(ge, >=)

SQL_FUNCTION(ggpm_taxonomy_cmp)
{
    PG_RETURN_INT32(compare_arguments(fcinfo));
}

static uint64 hash_of(Datum datum, uint64 seed)
{
    TaxonomyDigest digest = datum_taxonomy_digest(datum);

    return hash_combine(seed, hash_bytes(digest.bytes, sizeof digest.bytes));
}

SQL_FUNCTION(ggpm_taxonomy_hash)
{
    PG_RETURN_UINT32((uint32)hash_of(PG_GETARG_DATUM(0), 0));
}

SQL_FUNCTION(ggpm_taxonomy_hash_extended)
{
    PG_RETURN_UINT64(hash_of(PG_GETARG_DATUM(0), (uint64)PG_GETARG_INT64(1)));
}
