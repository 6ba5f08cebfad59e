#include "core/explore/confidence.h"

#include <math.h>

/* More would narrow an interval by about a thousandth. */
#define MOST_DEGREES 1000

static double log_factorial(double n)
{
    int sign = 0;
    return lgamma_r(n + 1, &sign);
}

/* The chance of at least `hits` in `n` trials, for a chance p of at most hits / n in each. */
static double upper_tail(guint64 hits, guint64 n, double p)
{
    const double k = (double)hits, rest = (double)(n - hits);
    double term = exp(log_factorial((double)n) - log_factorial(k) - log_factorial(rest) + k * log(p) +
                      rest * log1p(-p));
    double sum = term;
    for (guint64 i = hits; i < n && term > 1e-17 * sum; i++) {
        term *= (double)(n - i) / (double)(i + 1) * p / (1 - p);
        sum += term;
    }
    return sum;
}

double cp_binomial_lower_end(guint64 hits, guint64 n, double risk)
{
    double low = 0, high = hits == 0 ? 0 : (double)hits / (double)n;
    for (int i = 0; i < 50 && hits > 0; i++) {
        const double middle = (low + high) / 2;
        *(upper_tail(hits, n, middle) < risk ? &low : &high) = middle;
    }
    return low;
}

/* The chance that |t| < sqrt(degrees) * tan(angle), which is a finite series in the cosine. */
static double student_share(guint degrees, double angle)
{
    const gboolean is_odd = degrees % 2;
    double sum = 0, term = is_odd ? cos(angle) : 1;
    const double square = cos(angle) * cos(angle);
    for (guint power = is_odd; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= square * (power + 1) / (power + 2);
    }
    return is_odd ? (angle + sin(angle) * sum) / G_PI_2 : sin(angle) * sum;
}

double cp_student_radius(guint64 degrees, double level)
{
    const guint counted = MIN(degrees, MOST_DEGREES);
    double low = 0, high = G_PI_2;
    for (int i = 0; i < 50; i++) {
        const double middle = (low + high) / 2;
        *(student_share(counted, middle) < level ? &low : &high) = middle;
    }
    return sqrt(counted) * tan(high);
}
