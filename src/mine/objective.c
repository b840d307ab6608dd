/* The built-in scores. doc/discriminative.md defines them. */
#include "mine/objective.h"

#include <math.h>

/* x ln(x / y), which is 0 where x is. */
static double weighted_log(double x, double y)
{
    return x > 0 ? x * log(x / y) : 0;
}

static double g_test(double positives, double negatives, double m, double n)
{
    double p = positives / m;
    double q = fmin(fmax(negatives / n, 0.5 / n), 1 - 0.5 / n);

    return 2 * m * (weighted_log(p, q) + weighted_log(1 - p, 1 - q));
}

/* The entropy of a split into a and b, in nats, times their number. */
static double weighted_entropy(double a, double b)
{
    return -(weighted_log(a, a + b) + weighted_log(b, a + b));
}

static double information_gain(double positives, double negatives, double m, double n)
{
    double left =
        weighted_entropy(positives, negatives) + weighted_entropy(m - positives, n - negatives);

    return positives * n == negatives * m
               ? 0
               : fmax(weighted_entropy(m, n) - left, 0) / ((m + n) * M_LN2);
}

static double chi_square(double positives, double negatives, double m, double n)
{
    double present = positives + negatives;
    double difference = positives * n - negatives * m;

    return difference == 0
               ? 0
               : (m + n) * difference * difference / (m * n * (present * (m + n - present)));
}

double objective_score(Objective objective, uint32_t positives, uint32_t negatives, uint32_t m,
                       uint32_t n)
{
    switch (objective) {
    case OBJECTIVE_G_TEST:
        return g_test(positives, negatives, m, n);
    case OBJECTIVE_INFORMATION_GAIN:
        return information_gain(positives, negatives, m, n);
    case OBJECTIVE_CHI_SQUARE:
        return chi_square(positives, negatives, m, n);
    case OBJECTIVE_COSINE:
        return positives ? positives / sqrt((double)m * (positives + negatives)) : 0;
    default:
        return positives / ((double)m + negatives);
    }
}
