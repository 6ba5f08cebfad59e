/* Sparse Gaussian elimination of a Markov chain, row by row and without subtracting: each pivot is the sum of
 * what leaves its row. Include number-fast.h or number-precise.h first. Nothing here needs to be accurate
 * for the search to be sound, since limits are checked after they are computed. */
#pragma once

#include "core/base/control.h"
#include "core/base/index.h"

#define ELIMINATION_BYTES (64 << 20)
#define ELIMINATION_STEPS_BETWEEN_CHECKS 50000

/* Row r holds its eliminated columns from row_start[r], and its later ones from later_start[r]. */
typedef struct {
    slong precision;
    const CpControl *control;
    guint size, n_rows;
    guint *row_start, *later_start;
    guint n_entries, room;
    guint *columns;
    Num *values;
    Num *pivots, *leaks;

    /* The row being added. */
    Num *work;
    guint8 *is_listed;
    guint *earlier, *later; /* the first is a heap */
    guint n_earlier, n_later;
    gsize steps;
} Factors;

static inline void factors_init(Factors *factors, guint size, slong precision, const CpControl *control)
{
    const guint room = 4 * size + 16;
    *factors = (Factors){
        .precision = precision,
        .control = control,
        .size = size,
        .row_start = g_new0(guint, size + 1),
        .later_start = g_new0(guint, size + 1),
        .room = room,
        .columns = g_new0(guint, room),
        .values = nums_new(room),
        .pivots = nums_new(size + 1),
        .leaks = nums_new(size + 1),
        .work = nums_new(size + 1),
        .is_listed = g_new0(guint8, size + 1),
        .earlier = g_new(guint, size + 1),
        .later = g_new(guint, size + 1),
    };
}

static inline void factors_clear(Factors *factors)
{
    g_free(factors->row_start);
    g_free(factors->later_start);
    g_free(factors->columns);
    nums_free(factors->values, factors->room);
    nums_free(factors->pivots, factors->size + 1);
    nums_free(factors->leaks, factors->size + 1);
    nums_free(factors->work, factors->size + 1);
    g_free(factors->is_listed);
    g_free(factors->earlier);
    g_free(factors->later);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Factors, factors_clear)

static inline void factors_restart(Factors *factors)
{
    factors->n_rows = factors->n_entries = 0;
    num_set_d(&factors->leaks[0], 0);
}

static inline Num *factors_entry(Factors *factors, guint column)
{
    if (!factors->is_listed[column]) {
        factors->is_listed[column] = TRUE;
        num_set_d(&factors->work[column], 0);
        if (column > factors->n_rows) {
            factors->later[factors->n_later++] = column;
        } else if (column < factors->n_rows) {
            guint at = factors->n_earlier++;
            for (; at > 0 && factors->earlier[(at - 1) / 2] > column; at = (at - 1) / 2)
                factors->earlier[at] = factors->earlier[(at - 1) / 2];
            factors->earlier[at] = column;
        }
    }
    return &factors->work[column];
}

/* Adds a transition to the next row. The column CP_NO_INDEX is a way out of the chain. */
static inline void factors_add(Factors *factors, guint column, const Num *probability)
{
    Num *entry = column == CP_NO_INDEX ? &factors->leaks[factors->n_rows] : factors_entry(factors, column);
    num_add(entry, entry, probability, factors->precision);
}

static inline guint factors_take_earliest(Factors *factors)
{
    guint *heap = factors->earlier;
    const guint earliest = heap[0], count = --factors->n_earlier, moved = heap[count];
    guint at = 0;
    for (guint child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && heap[child + 1] < heap[child];
        if (heap[child] >= moved)
            break;
        heap[at] = heap[child];
    }
    heap[at] = moved;
    return earliest;
}

static inline const Num *factors_keep(Factors *factors, guint column)
{
    if (factors->n_entries == factors->room) {
        const guint room = factors->room + factors->room / 2;
        factors->columns = g_renew(guint, factors->columns, room);
        factors->values = nums_resize(factors->values, factors->room, room);
        factors->room = room;
    }
    factors->is_listed[column] = FALSE;
    factors->columns[factors->n_entries] = column;
    num_set(&factors->values[factors->n_entries], &factors->work[column]);
    return &factors->values[factors->n_entries++];
}

/* FALSE if the row never leaves, the factors outgrow their memory, or the search was stopped. */
static inline gboolean factors_end_row(Factors *factors)
{
    const slong precision = factors->precision;
    const guint row = factors->n_rows;
    Num *leak = &factors->leaks[row], *pivot = &factors->pivots[row];
    while (factors->n_earlier > 0) {
        const guint earlier = factors_take_earliest(factors);
        const Num *share = factors_keep(factors, earlier);
        num_addmul(leak, share, &factors->leaks[earlier], precision);
        const guint first = factors->later_start[earlier], past = factors->row_start[earlier + 1];
        for (guint i = first; i < past; i++)
            num_addmul(factors_entry(factors, factors->columns[i]), share, &factors->values[i], precision);
        factors->steps += past - first + 1;
    }
    factors->is_listed[row] = FALSE;
    factors->later_start[row] = factors->n_entries;
    num_set(pivot, leak);
    while (factors->n_later > 0)
        num_add(pivot, pivot, factors_keep(factors, factors->later[--factors->n_later]), precision);
    factors->row_start[++factors->n_rows] = factors->n_entries;
    num_set_d(&factors->leaks[factors->n_rows], 0);
    if (num_sign(pivot) <= 0)
        return FALSE;
    num_div(leak, leak, pivot, precision);
    for (guint i = factors->later_start[row]; i < factors->n_entries; i++)
        num_div(&factors->values[i], &factors->values[i], pivot, precision);

    if (++factors->steps * num_bytes(precision) < ELIMINATION_STEPS_BETWEEN_CHECKS * sizeof(double))
        return TRUE;
    factors->steps = 0;
    return factors->n_entries * num_bytes(precision) < ELIMINATION_BYTES &&
           !cp_control_stopped(factors->control);
}

/* Turns what each step from a row earns into what a play from there earns in all. */
static inline void factors_solve(const Factors *factors, Num *vector)
{
    const slong precision = factors->precision;
    for (guint row = 0; row < factors->n_rows; row++) {
        for (guint i = factors->row_start[row]; i < factors->later_start[row]; i++)
            num_addmul(&vector[row], &factors->values[i], &vector[factors->columns[i]], precision);
        num_div(&vector[row], &vector[row], &factors->pivots[row], precision);
    }
    for (guint row = factors->n_rows; row-- > 0;)
        for (guint i = factors->later_start[row]; i < factors->row_start[row + 1]; i++)
            num_addmul(&vector[row], &factors->values[i], &vector[factors->columns[i]], precision);
}

/* Turns where a play starts into how often it visits each row. */
static inline void factors_solve_visits(const Factors *factors, Num *vector)
{
    const slong precision = factors->precision;
    for (guint row = 0; row < factors->n_rows; row++)
        for (guint i = factors->later_start[row]; i < factors->row_start[row + 1]; i++)
            num_addmul(&vector[factors->columns[i]], &factors->values[i], &vector[row], precision);
    for (guint row = factors->n_rows; row-- > 0;) {
        num_div(&vector[row], &vector[row], &factors->pivots[row], precision);
        for (guint i = factors->row_start[row]; i < factors->later_start[row]; i++)
            num_addmul(&vector[factors->columns[i]], &factors->values[i], &vector[row], precision);
    }
}
