#include "core/synth/prove/halving.h"

#include <math.h>

#define ALIKE_BITS 6
#define SHORT_RANGE_BITS 12
#define NEAR_LANDMARK 1000

/* The counter values near which a strategy is likely to change. */
static GArray *list_landmarks(const CpProblem *problem)
{
    GArray *landmarks = cp_counters_new();
    cp_counters_add(landmarks, (const fmpz_t){0});
    cp_counters_add(landmarks, problem->question->start_counter);
    if (problem->model->is_bounded)
        cp_counters_add(landmarks, problem->model->bound);
    for (guint i = 0; i < problem->model->n_reset_values; i++)
        cp_counters_add(landmarks, &problem->model->reset_values[i]);
    for (guint i = 0; i < problem->cuts->len; i++)
        cp_counters_add(landmarks, &g_array_index(problem->cuts, fmpz, i));
    cp_counters_sort(landmarks);
    return landmarks;
}

/* Between 2 and 10^12 away from a landmark, the orders of magnitude matter first. FALSE where they are alike.
 */
static gboolean halve_orders(fmpz_t middle, const fmpz_t landmark, const fmpz_t near, const fmpz_t far)
{
    cp_auto_fmpz(least);
    cp_auto_fmpz(most);
    fmpz_sub(least, near, landmark);
    fmpz_sub(most, far, landmark);
    if (fmpz_bits(most) <= fmpz_bits(least) + ALIKE_BITS + (fmpz_is_zero(least) ? 1 : 0))
        return FALSE;
    fmpz_mul(middle, fmpz_is_zero(least) ? (const fmpz_t){1} : least, most);
    fmpz_abs(middle, middle);
    fmpz_sqrt(middle, middle);
    (fmpz_sgn(most) > 0 ? fmpz_add : fmpz_sub)(middle, landmark, middle);
    return TRUE;
}

static void find_middle(fmpz_t middle, const CpProblem *problem, const fmpz_t low, const fmpz_t high)
{
    fmpz_sub(middle, high, low);
    const gboolean is_long = fmpz_bits(middle) > SHORT_RANGE_BITS;
    g_autoptr(GArray) landmarks = is_long ? list_landmarks(problem) : cp_counters_new();
    if (!is_long)
        cp_counters_add(landmarks, (const fmpz_t){0});
    const fmpz *marks = (const fmpz *)landmarks->data;
    guint n_below = 0, n_inside = 0;
    for (guint i = 0; i < landmarks->len; i++) {
        n_below += fmpz_cmp(&marks[i], low) <= 0;
        n_inside += fmpz_cmp(&marks[i], low) > 0 && fmpz_cmp(&marks[i], high) < 0;
    }
    if (n_inside > 0) {
        fmpz_set(middle, &marks[n_below + n_inside / 2]);
        return;
    }
    cp_auto_fmpz(other);
    const gboolean is_near_foot = halve_orders(middle, &marks[n_below - 1], low, high);
    const gboolean is_near_head = n_below < landmarks->len && halve_orders(other, &marks[n_below], high, low);
    if (is_near_foot == is_near_head) {
        fmpz_add(middle, low, high);
        fmpz_fdiv_q_2exp(middle, middle, 1);
    } else if (is_near_head) {
        fmpz_set(middle, other);
    }
}

/* Where a long range begins or ends among the cuts that the hint has near a landmark, the rest of it is
 * parted from those at once. */
static gboolean fence_off(fmpz_t middle, const CpProblem *problem, const fmpz_t low, const fmpz_t high,
                          const CpPartition *hint)
{
    g_autoptr(GArray) landmarks = list_landmarks(problem);
    cp_auto_fmpz(distance);
    fmpz_sub(distance, high, low);
    const gboolean is_long = fmpz_bits(distance) > SHORT_RANGE_BITS;
    for (guint i = 0; is_long && i < 2 * landmarks->len; i++) {
        const fmpz *landmark = &g_array_index(landmarks, fmpz, i / 2);
        const int side = i % 2 == 0 ? 1 : -1;
        fmpz_sub(distance, side > 0 ? low : high, landmark);
        const double edge = side * fmpz_get_d(distance);
        double furthest = -1;
        for (guint row = 1; fabs(edge) < NEAR_LANDMARK && row < hint->n_intervals; row++) {
            fmpz_sub(distance, &hint->starts[row], landmark);
            if (side * fmpz_get_d(distance) >= edge && side * fmpz_get_d(distance) < NEAR_LANDMARK)
                furthest = fmax(furthest, side * fmpz_get_d(distance));
        }
        if (furthest >= 0) {
            fmpz_add_si(middle, landmark, side * (slong)(2 * furthest + 4));
            return TRUE;
        }
    }
    return FALSE;
}

/* Where the hint has cuts well inside a long range, it is divided between the two in the middle, or in half.
 */
static gboolean part_cuts(fmpz_t middle, const fmpz_t low, const fmpz_t high, const CpPartition *hint)
{
    cp_auto_fmpz(margin);
    cp_auto_fmpz(edge);
    fmpz_sub(margin, high, low);
    if (fmpz_bits(margin) <= SHORT_RANGE_BITS)
        return FALSE;
    fmpz_fdiv_q_2exp(margin, margin, ALIKE_BITS);
    fmpz_add(edge, low, margin);
    const guint first = cp_partition_locate(hint, edge) + 1;
    fmpz_sub(edge, high, margin);
    const guint past = cp_partition_locate(hint, edge) + 1;
    if (hint->repeats || first >= past)
        return FALSE;
    const guint median = (first + past) / 2;
    fmpz_add(middle, past - first > 1 ? &hint->starts[median - 1] : low,
             past - first > 1 ? &hint->starts[median] : high);
    fmpz_fdiv_q_2exp(middle, middle, 1);
    return TRUE;
}

void cp_halve_range(fmpz_t middle, const CpProblem *problem, const fmpz_t low, const fmpz_t high,
                    const CpPartition *hint)
{
    if (hint == NULL || !(part_cuts(middle, low, high, hint) || fence_off(middle, problem, low, high, hint)))
        find_middle(middle, problem, low, high);
}
