/*
 * A value of the type taxonomy: the SHA-256 digest of its packed form, and then that form.
 *
 * Equal taxonomies are packed alike, so the digest stands for the value. Comparing, hashing and
 * recognizing a taxonomy take the same time whatever its size.
 */
#ifndef GGPM_PG_TAXONOMY_DATUM_H
#define GGPM_PG_TAXONOMY_DATUM_H

#include "pg/bridge.h"

#include "graph/taxonomy_builder.h"

typedef struct TaxonomyDigest {
    uint8 bytes[32];
} TaxonomyDigest;

/* Detoasts no more than it must. */
TaxonomyDigest datum_taxonomy_digest(Datum datum);

/* The result does not point into the datum. */
Taxonomy datum_taxonomy(Work *work, Datum datum);

Datum taxonomy_datum(Work *work, const Taxonomy *taxonomy);

/* The value of what has been built. Ends the builder's work. */
Datum finish_taxonomy(TaxonomyBuilder *builder);

#endif
