#include "core/chain/solve/drift.h"

#include "core/chain/solve/blocks.h"

typedef struct {
    GArray *members; /* of guint: a closed class of phases, from which no sink is reached */
    CpEscape escape;
} Class;

static void find_reach(CpDrift *drift, const CpWalk *walk, const CpMatrix *step)
{
    const guint n = drift->n_phases;
    g_autofree guint *queue = g_new(guint, n + 1);
    for (guint from = 0; from < n && cp_arith_spend(step->arith, (double)n * n); from++) {
        guint8 *reached = drift->reaches + (gsize)from * n;
        guint n_queued = 0;
        queue[n_queued++] = from;
        reached[from] = TRUE;
        for (guint q = 0; q < n_queued && n_queued < n; q++)
            for (guint column = 0; column < cp_walk_width(walk); column++) {
                const guint to = cp_walk_column_phase(walk, column);
                if (!reached[to] && !cp_matrix_is_zero(step, queue[q], column)) {
                    reached[to] = TRUE;
                    queue[n_queued++] = to;
                }
            }
        guint leader = 0;
        while (!reached[leader] || !cp_drift_reaches(drift, leader, from))
            leader++;
        drift->leader[from] = leader;
    }
}

static gboolean has_mass(const CpMatrix *step, const GArray *members, guint column, guint count)
{
    for (guint m = 0; m < members->len; m++)
        for (guint j = column; j < column + count; j++)
            if (!cp_matrix_is_zero(step, g_array_index(members, guint, m), j))
                return TRUE;
    return FALSE;
}

static void class_clear(gpointer class)
{
    g_array_unref(((Class *)class)->members);
}

static GArray *find_classes(const CpDrift *drift, const CpWalk *walk, const CpMatrix *step)
{
    GArray *classes = g_array_new(FALSE, FALSE, sizeof(Class));
    g_array_set_clear_func(classes, class_clear);
    for (guint leader = 0; leader < drift->n_phases; leader++) {
        g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(guint));
        gboolean is_closed = TRUE;
        for (guint p = 0; p < drift->n_phases && is_closed; p++)
            if (cp_drift_reaches(drift, leader, p)) {
                is_closed = drift->leader[p] == leader;
                g_array_append_val(members, p);
            }
        const guint n_down = walk->count[CP_JUMP_DOWN];
        if (!is_closed || has_mass(step, members, cp_walk_width(walk), step->n_sinks) ||
            !has_mass(step, members, n_down, walk->count[CP_JUMP_UP]))
            continue;
        const CpEscape escape = has_mass(step, members, 0, n_down) ? CP_ESCAPE_PERHAPS : CP_ESCAPE_POSSIBLE;
        const Class class = {g_steal_pointer(&members), escape};
        g_array_append_val(classes, class);
    }
    return classes;
}

/* The last two columns of a row count steps down and up. */
static CpEscape compare_tallies(const CpMatrix *matrix, guint row)
{
    const CpNumber *down = cp_matrix_at(matrix, row, matrix->n_columns - 2);
    const CpNumber *up = cp_matrix_at(matrix, row, matrix->n_columns - 1);
    if (matrix->arith->kind == CP_ARITH_BALL)
        return arb_gt((arb_srcptr)up, (arb_srcptr)down)   ? CP_ESCAPE_POSSIBLE
               : arb_le((arb_srcptr)up, (arb_srcptr)down) ? CP_ESCAPE_NEVER
                                                          : CP_ESCAPE_PERHAPS;
    if (cp_rational_value(down) == NULL || cp_rational_value(up) == NULL)
        return CP_ESCAPE_PERHAPS;
    return fmpq_cmp(cp_rational_value(up), cp_rational_value(down)) > 0 ? CP_ESCAPE_POSSIBLE
                                                                        : CP_ESCAPE_NEVER;
}

/* The drift has the sign of the steps up less the steps down, between two visits to the class's first phase.
 */
static CpEscape measure(const CpWalk *walk, const CpMatrix *step, const GArray *members)
{
    const guint n = members->len, returned = n, tallies = n + 1;
    g_autofree guint *place = g_new0(guint, walk->n_level);
    for (guint m = 0; m < n; m++)
        place[g_array_index(members, guint, m)] = m == 0 ? returned : m;
    g_autoptr(CpMatrix) cycle = cp_matrix_new(step->arith, n, n + 3, 3);
    for (guint m = 0; m < n; m++)
        for (guint column = 0; column < cp_walk_width(walk); column++) {
            const guint phase = g_array_index(members, guint, m);
            if (cp_matrix_is_zero(step, phase, column))
                continue;
            cp_matrix_add(cycle, m, place[cp_walk_column_phase(walk, column)], step, phase, column);
            cp_matrix_add(cycle, m, tallies + (column >= walk->count[CP_JUMP_DOWN]), step, phase, column);
        }

    /* Where every phase leans the same way, there is nothing to solve. */
    CpEscape escape = compare_tallies(cycle, 0);
    for (guint m = 1; m < n && escape != CP_ESCAPE_PERHAPS; m++)
        if (compare_tallies(cycle, m) != escape)
            escape = CP_ESCAPE_PERHAPS;
    if (escape == CP_ESCAPE_PERHAPS) {
        cycle = cp_matrix_absorb_tallying(cycle, 2);
        escape = compare_tallies(cycle, 0);
    }
    return cp_arith_failure(step->arith) == CP_FAILURE_NONE ? escape : CP_ESCAPE_PERHAPS;
}

static void measure_open_classes(GArray *classes, const CpWalk *walk, CpArith *arith, const fmpz_t counter,
                                 const fmpz_t period)
{
    CpArith balls = cp_arith_ball(arith->precision, arith->control);
    g_autoptr(CpBlocks) blocks = cp_blocks_new(walk, arith);
    g_autoptr(CpMatrix) step = NULL;
    for (guint c = 0; c < classes->len; c++) {
        Class *class = &g_array_index(classes, Class, c);
        if (class->escape != CP_ESCAPE_PERHAPS)
            continue;
        if (step == NULL) {
            step = cp_blocks_period_step(blocks, counter, period);
            if (arith->kind == CP_ARITH_FLOAT)
                cp_matrix_replace(&step, cp_matrix_to_balls(step, &balls));
        }
        if (cp_arith_failure(arith) == CP_FAILURE_NONE)
            class->escape = measure(walk, step, class->members);
    }
}

CpDrift *cp_drift_new(const CpWalk *walk, const CpMatrix *step, const fmpz_t counter, const fmpz_t period)
{
    const guint n = walk->n_level;
    const CpControl *control = step->arith->control;
    CpDrift *drift = g_new(CpDrift, 1);
    *drift = (CpDrift){n, g_new0(guint8, (gsize)n * n + 1), g_new0(guint, n + 1), g_new0(CpEscape, n + 1)};
    find_reach(drift, walk, step);
    g_autoptr(GArray) classes = find_classes(drift, walk, step);

    const slong length = (slong)fmpz_bits(period);
    CpArith attempts[] = {
        cp_arith_rational(2000, 2e7, control),
        cp_arith_float(100 + 2 * length, control),
        cp_arith_rational(1 << 19, 1e10, control),
        cp_arith_ball(2000 + 8 * length, control),
    };
    for (guint a = 0; a < G_N_ELEMENTS(attempts) && cp_arith_failure(step->arith) == CP_FAILURE_NONE; a++) {
        measure_open_classes(classes, walk, &attempts[a], counter, period);
        if (cp_control_stopped(control))
            cp_arith_fail(step->arith, CP_FAILURE_STOPPED);
    }
    for (guint c = 0; c < classes->len; c++) {
        const Class *class = &g_array_index(classes, Class, c);
        for (guint p = 0; p < n; p++)
            if (cp_drift_reaches(drift, p, g_array_index(class->members, guint, 0)))
                drift->escape[p] = MAX(drift->escape[p], class->escape);
    }
    if (cp_arith_failure(step->arith) != CP_FAILURE_NONE)
        g_clear_pointer(&drift, cp_drift_free);
    return drift;
}

void cp_drift_free(CpDrift *drift)
{
    if (drift == NULL)
        return;
    g_free(drift->reaches);
    g_free(drift->leader);
    g_free(drift->escape);
    g_free(drift);
}
