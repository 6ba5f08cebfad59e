#include "core/chain/solve/fates.h"

#include "core/base/parallel.h"

enum {
    MAX_NUMBERS_IN_SIDES = 2000000
};

/* For each point, what becomes of a play that jumps away from it in one direction. */
typedef struct {
    const CpBlocks *blocks;
    CpJumpDirection direction;
    guint n_points;
    const CpMatrix *end;
    CpCover **covers; /* from beside a point up to and including the next one that way */
    CpMatrix **sides;
} Sides;

static void find_covers(Sides *self, CpBlocks *blocks, const fmpz *counters, const fmpz_t last)
{
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    for (guint i = 0; i < self->n_points; i++) {
        if (self->direction == CP_JUMP_UP) {
            fmpz_add_ui(from, counters + i, 1);
            fmpz_set(to, i + 1 < self->n_points ? counters + i + 1 : last);
        } else {
            fmpz_set(from, i > 0 ? counters + i - 1 : last);
            fmpz_sub_ui(to, counters + i, 1);
        }
        self->covers[i] = cp_blocks_cover(blocks, from, to);
    }
}

/* `last` is the furthest counter value before the end. */
static Sides sides_start(CpBlocks *blocks, CpJumpDirection direction, const fmpz *counters, guint n_points,
                         const fmpz_t last, const CpMatrix *end)
{
    Sides self = {
        blocks, direction, n_points, end, g_new0(CpCover *, n_points), g_new0(CpMatrix *, n_points)};
    find_covers(&self, blocks, counters, last);
    return self;
}

static void sides_clear(Sides *self)
{
    for (guint i = 0; i < self->n_points; i++) {
        cp_cover_free(self->covers[i]);
        cp_matrix_free(self->sides[i]);
    }
    g_free(self->covers);
    g_free(self->sides);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sides, sides_clear)

static void find_sides(gpointer data)
{
    Sides *self = data;
    const CpMatrix *beyond = self->end;
    for (guint done = 0; done < self->n_points && cp_arith_failure(beyond->arith) == CP_FAILURE_NONE;
         done++) {
        const guint i = self->direction == CP_JUMP_DOWN ? done : self->n_points - 1 - done;
        beyond = self->sides[i] = cp_blocks_lead_to(self->blocks, self->covers[i], self->direction, beyond);
    }
}

void cp_find_fates(const CpWalk *walk, CpBlocks *blocks, CpTail *tail, const fmpz *counters, guint n_counters,
                   CpFateFunc deliver, gpointer user_data)
{
    CpArith *arith = cp_blocks_arith(blocks);
    cp_auto_fmpz(lowest);
    cp_auto_fmpz(highest);
    fmpz_set_ui(lowest, walk->process->floor_stays ? 0 : 1);
    if (tail != NULL)
        fmpz_set(highest, tail->base);
    else
        fmpz_sub_ui(highest, walk->process->bound, walk->process->bound_stays ? 0 : 1);
    g_autoptr(CpMatrix) floor = cp_walk_end(walk, arith, CP_JUMP_DOWN);
    g_autoptr(CpMatrix) ceiling =
        tail != NULL ? cp_tail_ceiling(tail, blocks) : cp_walk_end(walk, arith, CP_JUMP_UP);

    /* Every point of a batch keeps its two sides, and perhaps two long blocks, until the batch is done. */
    const guint batch = 1 + MAX_NUMBERS_IN_SIDES / (1 + 3 * cp_walk_width(walk) * floor->n_columns);
    for (guint first = 0; first < n_counters && cp_arith_failure(arith) == CP_FAILURE_NONE; first += batch) {
        const guint count = MIN(batch, n_counters - first);
        g_auto(Sides) below = sides_start(blocks, CP_JUMP_DOWN, counters + first, count, lowest, floor);
        g_auto(Sides) above = sides_start(blocks, CP_JUMP_UP, counters + first, count, highest, ceiling);
        cp_control_report(arith->control, "Solving the compressed chain", -1);
        cp_run_both(find_sides, &below, &above, cp_blocks_use_threads(walk, arith));
        for (guint i = 0; i < count && cp_arith_failure(arith) == CP_FAILURE_NONE; i++) {
            const guint kernel = cp_process_kernel_at(walk->process, counters + first + i);
            g_autoptr(CpMatrix) own_step = NULL;
            const CpMatrix *step =
                cp_matrix_shift(&own_step, cp_blocks_step(blocks, kernel), counters + first + i);
            g_autoptr(CpMatrix) fate = cp_walk_leap(walk, step, below.sides[i], above.sides[i]);
            if (cp_arith_failure(arith) == CP_FAILURE_NONE)
                deliver(first + i, fate, user_data);
        }
    }
}
