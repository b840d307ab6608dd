/*
 * A clump ends after each of its members with probability q = 2 mean / (mean + variance), and the
 * number of clumps K is Poisson with the rate q mean. The count reaches n exactly if fewer than K
 * clumps end within the first n - 1 members, and the number B that do is binomial. So
 *
 *   P(N >= n) = P(K > B) = sum over i of P(B = i) P(K > i).
 *
 * These terms are positive and log-concave. Only those near the largest matter, some square root of
 * n in all, and each follows from the one above it by a ratio.
 */
#include "rank/polya_aeppli.h"

#include <math.h>

#define NEGLIGIBLE 1e-18
#define LEAST_CLUMPING 1e-12 /* a smaller 1 - q is taken as none */
#define LARGEST_LOG 690.0    /* of a double, with some room */
#define GOLDEN_STEPS 26

typedef struct Clumping {
    double members; /* n - 1 */
    double rate;
    double odds; /* q / (1 - q) */
} Clumping;

static double log_factorial(double n)
{
    int sign;

    return lgamma_r(n + 1, &sign);
}

static double poisson_log_mass(double count, double log_rate)
{
    return count * log_rate - exp(log_rate) - log_factorial(count);
}

/* log P(K >= count), for a count of 1 or more. It sums the side on which the terms fall. */
static double poisson_log_tail(Work *work, uint64_t count, double log_rate)
{
    double rate = exp(log_rate);
    bool upper = (double)count > rate;
    double first = (double)(upper ? count : count - 1);
    double term = 1;
    double sum = 0;

    for (uint64_t step = 0; term > NEGLIGIBLE; step++) {
        sum += term;
        term *= upper ? rate / (first + (double)step + 1) : (first - (double)step) / rate;
        work_poll(work, 1);
    }
    double log_side = poisson_log_mass(first, log_rate) + log(sum);

    return upper ? log_side : log1p(-exp(log_side));
}

/* No less than term i + 1 over term i, and close to it. It falls as i grows. */
static double ratio_bound(const Clumping *clumping, uint64_t index)
{
    double i = (double)index;

    return (clumping->members - i) / (i + 1) * clumping->odds * LEAST(1, clumping->rate / (i + 2));
}

static uint64_t last_term_that_matters(Work *work, const Clumping *clumping, uint64_t members)
{
    uint64_t low = 0;

    for (uint64_t high = members; low < high;) {
        uint64_t middle = low + (high - low) / 2;

        if (ratio_bound(clumping, middle) > 1)
            low = middle + 1;
        else
            high = middle;
    }
    double share = ratio_bound(clumping, low);

    while (share > NEGLIGIBLE) {
        share *= ratio_bound(clumping, ++low);
        work_poll(work, 2);
    }
    return low;
}

/* The terms from `last` down, as a multiple of that one. `hazard` is P(K = i + 1) / P(K > i). */
static double sum_downwards(Work *work, const Clumping *clumping, uint64_t last, double hazard)
{
    double term = 1;
    double sum = 1;

    for (uint64_t index = last; index > 0 && term > NEGLIGIBLE * sum; index--) {
        double i = (double)index;
        double growth = hazard * (i + 1) / clumping->rate;

        term *= i * (1 + growth) / ((clumping->members - i + 1) * clumping->odds);
        hazard = growth / (1 + growth);
        sum += term;
        work_poll(work, 2);
    }
    return sum;
}

static double log_tail(Work *work, uint64_t count, double log_mean, double log_q)
{
    if (count == 0 || log_mean == -INFINITY)
        return count ? -INFINITY : 0;
    double log_rate = LEAST(log_q + log_mean, LARGEST_LOG);
    double rest = -expm1(log_q);

    if (rest < LEAST_CLUMPING)
        return poisson_log_tail(work, count, log_rate);
    Clumping clumping = {(double)(count - 1), exp(log_rate), exp(log_q) / rest};
    uint64_t last = last_term_that_matters(work, &clumping, count - 1);
    double i = (double)last;
    double log_binomial = log_factorial(clumping.members) - log_factorial(clumping.members - i) -
                          log_factorial(i) + i * log_q + (clumping.members - i) * log(rest);
    double log_above = poisson_log_tail(work, last + 1, log_rate);
    double hazard = exp(poisson_log_mass(i + 1, log_rate) - log_above);
    double result = log_binomial + log_above + log(sum_downwards(work, &clumping, last, hazard));

    work_poll(work, 64);
    return LEAST(result, 0);
}

double polya_aeppli_log_tail(Work *work, uint64_t count, double log_mean, double log_variance)
{
    double excess = log_variance > log_mean ? log_variance - log_mean : 0;

    return log_tail(work, count, log_mean, M_LN2 - excess - log1p(exp(-excess)));
}

/*
 * Up to the mean, clumping only lowers the tail. Above it, the tail has one peak in q, no lower
 * than where one clump is about as large as the count. A golden-section search finds it.
 */
double polya_aeppli_worst_log_tail(Work *work, uint64_t count, double log_mean)
{
    const double golden = 0.6180339887498949;

    if (count <= 1 || log((double)count) <= log_mean)
        return log_tail(work, count, log_mean, 0);
    double near = 0; /* the end of the bracket that `best` is closer to */
    double far = -log((double)count) - 1;
    double best = (1 - golden) * far;
    double most = log_tail(work, count, log_mean, best);

    for (int step = 0; step < GOLDEN_STEPS; step++) {
        double probe = near + golden * (far - near);
        double value = log_tail(work, count, log_mean, probe);

        if (value > most) {
            near = best;
            best = probe;
            most = value;
        } else {
            far = near;
            near = probe;
        }
    }
    return fmax(most, log_tail(work, count, log_mean, 0));
}
