/* Between taxonomies in memory and values of the type. */
#include "pg/taxonomy_datum.h"

#include "common/cryptohash.h"
#include "miscadmin.h"

#include "graph/taxonomy_packed.h"

#define DIGEST_BYTES sizeof(TaxonomyDigest)
#define BYTES_BETWEEN_INTERRUPTS ((size_t)1 << 20)

static TaxonomyDigest digest_of(Text packed)
{
    pg_cryptohash_ctx *context = pg_cryptohash_create(PG_SHA256);
    bool failed = pg_cryptohash_init(context) < 0;
    TaxonomyDigest digest;

    for (size_t at = 0; !failed && at < packed.length; at += BYTES_BETWEEN_INTERRUPTS) {
        CHECK_FOR_INTERRUPTS();
        failed = pg_cryptohash_update(context, (const uint8 *)packed.bytes + at,
                                      LEAST(packed.length - at, BYTES_BETWEEN_INTERRUPTS)) < 0;
    }
    if (failed || pg_cryptohash_final(context, digest.bytes, DIGEST_BYTES) < 0)
        elog(ERROR, "could not compute the digest of a taxonomy");
    pg_cryptohash_free(context);
    return digest;
}

static Text stored_bytes(const struct varlena *value)
{
    if (VARSIZE_ANY_EXHDR(value) < DIGEST_BYTES)
        ereport(ERROR, (errcode(ERRCODE_DATA_CORRUPTED), errmsg("a stored taxonomy is too short")));
    return (Text){VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

static void free_if_copy(struct varlena *value, Datum datum)
{
    if (PointerGetDatum(value) != datum)
        pfree(value);
}

TaxonomyDigest datum_taxonomy_digest(Datum datum)
{
    struct varlena *value = (struct varlena *)DatumGetPointer(datum);
    TaxonomyDigest digest;

    if (VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value))
        value = PG_DETOAST_DATUM_SLICE(datum, 0, DIGEST_BYTES);
    memcpy(digest.bytes, stored_bytes(value).bytes, DIGEST_BYTES);
    free_if_copy(value, datum);
    return digest;
}

Taxonomy datum_taxonomy(Work *work, Datum datum)
{
    struct varlena *value = PG_DETOAST_DATUM_PACKED(datum);
    Text stored = stored_bytes(value);
    Taxonomy taxonomy =
        taxonomy_unpack(work, (Text){stored.bytes + DIGEST_BYTES, stored.length - DIGEST_BYTES});

    free_if_copy(value, datum);
    return taxonomy;
}

Datum taxonomy_datum(Work *work, const Taxonomy *taxonomy)
{
    TextBuffer stored = {0};

    VECTOR_RESERVE(work, stored, DIGEST_BYTES);
    stored.count = DIGEST_BYTES;
    taxonomy_pack(work, taxonomy, &stored);

    TaxonomyDigest digest =
        digest_of((Text){stored.items + DIGEST_BYTES, stored.count - DIGEST_BYTES});

    memcpy(stored.items, digest.bytes, DIGEST_BYTES);
    Datum datum = text_datum(buffer_text(&stored));
    VECTOR_FREE(work, stored);
    return datum;
}

Datum finish_taxonomy(TaxonomyBuilder *builder)
{
    Taxonomy taxonomy = taxonomy_build(builder->work, builder);
    Datum datum = taxonomy_datum(builder->work, &taxonomy);

    backend_work_end(builder->work);
    return datum;
}
