/* The Pólya-Aeppli tail against direct summation, and at its extremes. */
#include "rank/polya_aeppli.h"

#include <math.h>

#include "support/check.h"

#define MOST_COUNT 60
#define SUMMED 6000

static double tail(Work *work, uint64_t count, double mean, double variance)
{
    return polya_aeppli_log_tail(work, count, log(mean), log(variance));
}

/* P(N = n) is the sum over j clumps of Poisson(j) C(n - 1, j - 1) q^j (1 - q)^(n - j). */
static double mass(uint32_t n, double mean, double variance)
{
    double q = 2 * mean / (mean + variance);
    double rate = q * mean;
    double sum = 0;

    for (uint32_t j = 1; j <= LEAST(n, 200); j++)
        sum += exp(j * log(rate * q) - rate - lgamma(j + 1) + lgamma(n) - lgamma(j) -
                   lgamma(n - j + 1)) *
               pow(1 - q, n - j);
    return sum;
}

static void agrees_with_direct_summation(Work *work)
{
    static const double means[] = {0.001, 0.7, 6, 35};
    static const double dispersions[] = {1, 1.0001, 1.6, 9, 80};

    for (int i = 0; i < 4 * 5; i++) {
        double mean = means[i % 4];
        double variance = mean * dispersions[i / 4];
        double sum = 0;

        for (uint32_t n = i / 4 < 4 ? SUMMED / 10 : SUMMED; n > 0; n--) {
            sum += mass(n, mean, variance);
            CHECK_THAT(n > MOST_COUNT || fabs(tail(work, n, mean, variance) - log(sum)) < 1e-9,
                       "P(N >= %u) with mean %g and variance %g", n, mean, variance);
        }
    }
}

static void handles_what_is_not_a_clumped_count(Work *work)
{
    CHECK(tail(work, 0, 5, 9) == 0 && tail(work, 0, 0, 0) == 0);
    CHECK(polya_aeppli_worst_log_tail(work, 0, -INFINITY) == 0);
    CHECK(tail(work, 3, 0, 0) == -INFINITY);
    CHECK(polya_aeppli_worst_log_tail(work, 3, -INFINITY) == -INFINITY);
    CHECK(tail(work, 9, 5, 2) == tail(work, 9, 5, 5) && tail(work, 9, 5, 0) == tail(work, 9, 5, 5));
}

static void is_normal_at_millions(Work *work)
{
    for (int z = -2; z <= 3; z++) {
        double p = exp(tail(work, 50000000 + z * 20000, 5e7, 4e8));

        CHECK_THAT(fabs(p / (erfc(z / M_SQRT2) / 2) - 1) < 0.01, "z = %d: %g", z, p);
    }
}

static void stays_finite_and_ordered(Work *work)
{
    static const double log_means[] = {-5000, -700, -20, 0, 9, 14, 800};
    static const double log_dispersions[] = {0, 1e-11, 1e-5, 0.5, 6, 40, 900};

    for (int i = 0; i < 7 * 7; i++) {
        double log_mean = log_means[i % 7];
        double before = 0;

        for (uint64_t count = 1; count < 5000000000; count *= 7) {
            double log_p =
                polya_aeppli_log_tail(work, count, log_mean, log_mean + log_dispersions[i / 7]);

            CHECK_THAT(isfinite(log_p) && log_p <= before + 1e-4, "case %d at %g: %g after %g", i,
                       (double)count, log_p, before);
            before = log_p;
        }
    }
    CHECK(tail(work, 3000001, 10, 30) < tail(work, 3000000, 10, 30));
}

static void worst_case_is_the_largest_over_a_grid(Work *work)
{
    static const double means[] = {1e-200, 0.01, 1, 4.5, 99.5, 100, 3000, 999000};
    static const uint64_t counts[] = {1, 2, 3, 5, 100, 101, 130, 3100, 1000000};

    for (int i = 0; i < 8 * 9; i++) {
        double log_mean = log(means[i % 8]);
        double worst = polya_aeppli_worst_log_tail(work, counts[i / 8], log_mean);
        double most = -INFINITY;

        for (int step = 0; step < 1000; step++)
            most = fmax(
                most, polya_aeppli_log_tail(work, counts[i / 8], log_mean, log_mean + 0.02 * step));
        CHECK_THAT(worst > most - 1e-7 && worst < most + 1e-3, "case %d: %.9g, not %.9g", i, worst,
                   most);
    }
}

int main(void)
{
    RUN(agrees_with_direct_summation);
    RUN(handles_what_is_not_a_clumped_count);
    RUN(is_normal_at_millions);
    RUN(stays_finite_and_ordered);
    RUN(worst_case_is_the_largest_over_a_grid);
    return 0;
}
