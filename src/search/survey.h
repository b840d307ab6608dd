/* Finds which of a level's extensions its occurrences in one graph allow. */
#ifndef GGPM_SEARCH_SURVEY_H
#define GGPM_SEARCH_SURVEY_H

#include "search/record.h"
#include "search/search.h"

/* An extension that may still turn out frequent. */
typedef struct Probe {
    uint32_t extension;
    uint32_t outlook; /* in a graph with tables: which outlook must reach */
    uint32_t label;   /* a vertex with which label */
    size_t set;
} Probe;

/*
 * Across one kind of edge: from a place to any unused vertex, or from the newest vertex to a place.
 */
typedef struct Outlook {
    uint32_t place;
    uint32_t kind;
    bool backward;
} Outlook;

typedef struct Surveyor {
    Searcher *searcher;
    Level *level;
    Needs needs;
    VECTOR(Probe) probes;
    bool discovering; /* whether forward edges at the newest vertex are added as they are seen */
    uint16_t places[MAX_CODE_VERTICES]; /* of each kept vertex in the records */

    /* For graphs with tables. */
    VECTOR(Outlook) outlooks;
    Words reach; /* a mask for each outlook */

    /* For the others: the places that probes go forward from and the newest, and those they go back
     * to. */
    uint32_t source_count;
    uint32_t target_count;
    uint16_t sources[MAX_CODE_VERTICES];
    uint16_t targets[MAX_CODE_VERTICES];
    uint64_t wanted_types[MAX_CODE_VERTICES]; /* by place, as in CodedGraph.type_bits */
    bool places_ready;

    /* By place, direction and type, the extension plus one. Zero between levels. */
    Indexes slots;
    Indexes filled;
    bool slots_ready;
} Surveyor;

/* Gives each of the level's extensions a probe and an empty set. */
void survey_begin(Surveyor *surveyor, Level *level, Needs needs, bool discovering);

/* To be called after probes were dropped. */
void survey_replan(Surveyor *surveyor);

/* Adds the forward edges at the newest vertex that have not been seen. */
void survey_add_undiscovered(Surveyor *surveyor);

void survey_end(Surveyor *surveyor);

/* Adds the graph at `place` to the set of each extension that one of the occurrences allows. */
typedef int (*SurveyList)(Surveyor *surveyor, const CodedGraph *graph, const OccurrenceList *list,
                          uint32_t place);

SurveyList survey_kernel(void);

#endif
