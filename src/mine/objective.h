/* How well a pattern tells two classes apart. */
#ifndef GGPM_MINE_OBJECTIVE_H
#define GGPM_MINE_OBJECTIVE_H

#include "base/work.h"

typedef enum Objective {
    OBJECTIVE_G_TEST,
    OBJECTIVE_INFORMATION_GAIN,
    OBJECTIVE_CHI_SQUARE,
    OBJECTIVE_COSINE,
    OBJECTIVE_JACCARD,
} Objective;

/* The score of a pattern in `positives` of m positive graphs and `negatives` of n negative ones. */
double objective_score(Objective objective, uint32_t positives, uint32_t negatives, uint32_t m,
                       uint32_t n);

#endif
