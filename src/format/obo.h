/* Ontologies in the OBO flat file format, versions 1.0 to 1.4. */
#ifndef GGPM_FORMAT_OBO_H
#define GGPM_FORMAT_OBO_H

#include "graph/taxonomy_builder.h"

/* What a file says of an id. Texts that it does not give are empty. */
typedef struct OboTerm {
    Text name;
    uint32_t space;   /* its namespace, or NONE */
    uint32_t primary; /* the first current term that has this id as an alt_id, or NONE */
    bool defined;     /* by a [Term] stanza; otherwise it is only referred to */
    bool obsolete;
} OboTerm;

typedef struct OboLink {
    uint32_t term;
    uint32_t target;
    uint32_t relation; /* NONE if the target is an alt_id of the term */
} OboLink;

typedef struct Ontology {
    Dictionary ids;
    Dictionary namespaces;
    Dictionary relations;  /* is_a is always the first */
    VECTOR(OboTerm) terms; /* by the number of the id */
    VECTOR(OboLink) links;
} Ontology;

/* Takes text as decode_file gives it. The result does not point into it. */
Ontology read_obo(Work *work, Text content);

static inline bool obo_is_current(const OboTerm *term)
{
    return term->defined && !term->obsolete;
}

/*
 * Adds the current terms, each below the targets of its followed relations, and each alt_id below
 * its term. `followed` has a flag for each relation, and `space` is a namespace or NONE for all.
 */
void taxonomy_add_ontology(TaxonomyBuilder *builder, const Ontology *ontology, const bool *followed,
                           uint32_t space);

#endif
