/* A process as a walk in steps of one, and the three matrix operations that compress it.
 *
 * Every matrix here is a passage: its columns are the phases in which the play leaves downwards, then those
 * in which it leaves upwards, then the hubs and the sinks, which are all sinks here, and last the tallies. */
#pragma once

#include "core/arith/dense/matrix.h"
#include "core/chain/process/phases.h"
#include "core/chain/process/process.h"

typedef struct {
    const CpProcess *process;
    /* Only the phases that the starts reach, in this order: entered from above only, from both sides, from
     * below only, the other starts, and those that only a step of 0 enters. */
    guint n_phases;
    CpPhase *phases;
    guint first[2], count[2]; /* by CpJumpDirection: the phases in which a jump that way can end */
    guint n_level;            /* all but the last kind: the rows of a step */
    guint *own_place;         /* by state: where it stands in `index`, between its wide updates */
    guint *index;
} CpWalk;

/* NULL with CP_ERROR_LIMIT. Starts that are settled are left out. */
CpWalk *cp_walk_new(const CpProcess *process, const guint *starts, guint n_starts, GError **error);
void cp_walk_free(CpWalk *walk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpWalk, cp_walk_free)

/* CP_NO_INDEX for a state that was left out. */
static inline guint cp_walk_phase(const CpWalk *walk, guint state, int steps_to_go)
{
    return walk->index[(gssize)walk->own_place[state] + steps_to_go];
}

static inline CpJumpDirection cp_opposite(CpJumpDirection direction)
{
    return direction == CP_JUMP_UP ? CP_JUMP_DOWN : CP_JUMP_UP;
}

/* A passage's first column for a direction, and its first sink. */
static inline guint cp_walk_column(const CpWalk *walk, CpJumpDirection direction)
{
    return direction == CP_JUMP_UP ? walk->count[CP_JUMP_DOWN] : 0;
}

static inline guint cp_walk_width(const CpWalk *walk)
{
    return walk->count[CP_JUMP_DOWN] + walk->count[CP_JUMP_UP];
}

/* The direction and the phase of a column that is no sink. */
static inline CpJumpDirection cp_walk_column_direction(const CpWalk *walk, guint column)
{
    return column < walk->count[CP_JUMP_DOWN] ? CP_JUMP_DOWN : CP_JUMP_UP;
}
guint cp_walk_column_phase(const CpWalk *walk, guint column);

/* Where a move's first step leads: a phase of the same level, or n_phases + a passage's column. */
guint cp_walk_move_target(const CpWalk *walk, guint target, int update);

/* With no tallies. */
CpMatrix *cp_walk_new_passage(const CpWalk *walk, CpArith *arith, guint n_rows);

/* How the play leaves one counter value, from each phase of a level. It is placed by that value. */
CpMatrix *cp_walk_step(const CpWalk *walk, CpArith *arith, guint kernel);

/* What becomes of a play that jumps past the last value at which plays go on: it ends, or where the counter
 * stays it is turned back onto that value. */
CpMatrix *cp_walk_end(const CpWalk *walk, CpArith *arith, CpJumpDirection direction);

/* A play that leaves `near` in this direction goes on by `far`. If that turns it back, it goes on by
 * `inner`, which may return it to `far`. */
CpMatrix *cp_walk_cross(const CpWalk *walk, CpJumpDirection direction, const CpMatrix *near,
                        const CpMatrix *inner, const CpMatrix *far);

/* A play that leaves `near` in this direction goes on by `next`, from its row `next_row`, and that is all. */
CpMatrix *cp_walk_continue(const CpWalk *walk, CpJumpDirection direction, const CpMatrix *near,
                           const CpMatrix *next, guint next_row);

/* A play that arrives as `arrivals` says, from either side, goes on by a step whose columns are those of
 * `onward`. */
CpMatrix *cp_walk_follow(const CpWalk *walk, const CpWalk *onward, const CpMatrix *arrivals,
                         const CpMatrix *step);

/* A step and the passages on its two sides make a longer step. */
CpMatrix *cp_walk_leap(const CpWalk *walk, const CpMatrix *step, const CpMatrix *below,
                       const CpMatrix *above);

/* The next rung of the ladder: a step twice as long as `jump`. Both are placed by where they land below. */
CpMatrix *cp_walk_double(const CpWalk *walk, const CpMatrix *step, const fmpz_t jump);
