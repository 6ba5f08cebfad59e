/* Where the difference p(c + 1) - p(c) keeps its sign, p is monotone on the integers, and a search finds its
 * changes of sign. The difference has a lower degree, so its own changes are found in the same way. */
#include "core/question/polynomial.h"

#include <flint/fmpz_poly.h>

#include "core/base/counters.h"

/* Looks for the least c in (low, high] with direction * sign p(c) >= level. It fails at low and holds at
 * high.
 */
typedef struct {
    const fmpz_poly_struct *p, *difference;
    int direction, level;
    fmpz_t low, high;
} Search;

static int sign_at(const fmpz_poly_t p, const fmpz_t place)
{
    cp_auto_fmpz(value);
    fmpz_poly_evaluate_fmpz(value, p, place);
    return fmpz_sgn(value);
}

static void probe(Search *search, const fmpz_t place)
{
    if (fmpz_cmp(place, search->low) <= 0 || fmpz_cmp(place, search->high) >= 0)
        return;
    const gboolean holds = search->direction * sign_at(search->p, place) >= search->level;
    fmpz_set(holds ? search->high : search->low, place);
}

/* Halves the doubt about how many digits the distance from an end of the piece has. */
static void probe_scale(Search *search, const fmpz_t end, int inwards)
{
    cp_auto_fmpz(place);
    fmpz_sub(place, search->low, end);
    const flint_bitcnt_t bits = fmpz_bits(place);
    fmpz_sub(place, search->high, end);
    const flint_bitcnt_t middle = (bits + fmpz_bits(place)) / 2;
    fmpz_set_si(place, inwards);
    fmpz_mul_2exp(place, place, middle);
    fmpz_add(place, place, end);
    probe(search, place);
}

/* Newton's step, made one longer if it would stay where it is. */
static void probe_tangent(Search *search, const fmpz_t end, int inwards)
{
    cp_auto_fmpz(place);
    cp_auto_fmpz(slope);
    fmpz_poly_evaluate_fmpz(slope, search->difference, end);
    if (fmpz_is_zero(slope))
        return;
    fmpz_poly_evaluate_fmpz(place, search->p, end);
    fmpz_tdiv_q(place, place, slope);
    if (fmpz_is_zero(place))
        fmpz_set_si(place, -inwards);
    fmpz_sub(place, end, place);
    probe(search, place);
}

/* Bisection alone is right. The other probes make a root of 10^5 digits take dozens of rounds, not 10^5. */
static void narrow(Search *search, const fmpz_t from, const fmpz_t to)
{
    cp_auto_fmpz(middle);
    fmpz_set(search->low, from);
    fmpz_set(search->high, to);
    for (;;) {
        fmpz_add(middle, search->low, search->high);
        fmpz_fdiv_q_2exp(middle, middle, 1);
        if (fmpz_equal(middle, search->low))
            return;
        probe(search, middle);
        probe_scale(search, from, 1);
        probe_scale(search, to, -1);
        probe_tangent(search, search->low, 1);
        probe_tangent(search, search->high, -1);
    }
}

/* Appends the changes of sign in (from, to], where p is monotone. */
static void cut_piece(GArray *cuts, const fmpz_poly_t p, const fmpz_poly_t difference, const fmpz_t from,
                      const fmpz_t to)
{
    const int first = sign_at(p, from), last = sign_at(p, to);
    Search search = {.p = p, .difference = difference, .direction = last > first ? 1 : -1};
    for (int sign = first; sign != last; sign = sign_at(p, search.high)) {
        search.level = search.direction * sign + 1;
        narrow(&search, from, to);
        cp_counters_add(cuts, search.high);
    }
    fmpz_clear(search.low);
    fmpz_clear(search.high);
}

/* Appends the changes of sign in (from, to] to `cuts`. Gives `from`, `to`, and between them the changes of p
 * and of all its differences: Newton's step is quick only between those. */
static GArray *find_cuts(GArray *cuts, const fmpz_poly_t p, const fmpz_t from, const fmpz_t to)
{
    GArray *ends = cp_counters_new();
    cp_counters_add(ends, from);
    if (fmpz_poly_degree(p) < 1) {
        cp_counters_add(ends, to);
        return ends;
    }
    cp_auto_fmpz(one);
    fmpz_one(one);
    fmpz_poly_t difference;
    fmpz_poly_init(difference);
    fmpz_poly_taylor_shift(difference, p, one);
    fmpz_poly_sub(difference, difference, p);
    g_autoptr(GArray) turns = cp_counters_new();
    g_autoptr(GArray) pieces = find_cuts(turns, difference, from, to);
    for (guint i = 1; i < pieces->len; i++) {
        const fmpz *end = &g_array_index(pieces, fmpz, i);
        guint found = cuts->len;
        cut_piece(cuts, p, difference, end - 1, end);
        for (; found < cuts->len; found++)
            cp_counters_add(ends, &g_array_index(cuts, fmpz, found));
        cp_counters_add(ends, end);
    }
    fmpz_poly_clear(difference);
    return ends;
}

/* Either end may be NULL. The denominator is positive, so the numerator has the signs. */
static void cut_between(GArray *cuts, const fmpq_poly_t p, const fmpz *from, const fmpz *to)
{
    if (fmpq_poly_degree(p) < 1)
        return;
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    fmpq_poly_get_numerator(numerator, p);
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    fmpz_poly_bound_roots(high, numerator);
    fmpz_add_ui(high, high, 1);
    fmpz_neg(low, high);
    if (from != NULL && fmpz_cmp(from, low) > 0)
        fmpz_set(low, from);
    if (to != NULL && fmpz_cmp(to, high) < 0)
        fmpz_set(high, to);
    if (fmpz_cmp(low, high) < 0)
        g_array_unref(find_cuts(cuts, numerator, low, high));
    fmpz_poly_clear(numerator);
}

void cp_polynomial_sign_cuts(GArray *cuts, const fmpq_poly_t p)
{
    cut_between(cuts, p, NULL, NULL);
}

gboolean cp_polynomial_first_negative(fmpz_t place, const fmpq_poly_t p, const fmpz_t from, const fmpz *to)
{
    if (to != NULL && fmpz_cmp(to, from) < 0)
        return FALSE;
    g_autoptr(GArray) starts = cp_counters_new();
    cp_counters_add(starts, from);
    cut_between(starts, p, from, to);
    cp_auto_fmpq(value);
    for (guint i = 0; i < starts->len; i++) {
        fmpq_poly_evaluate_fmpz(value, p, &g_array_index(starts, fmpz, i));
        if (fmpq_sgn(value) < 0) {
            fmpz_set(place, &g_array_index(starts, fmpz, i));
            return TRUE;
        }
    }
    return FALSE;
}
