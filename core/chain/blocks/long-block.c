/* With h the ladder's last jump, a play that has got h deep into the block moves as the small walk, on a grid
 * of spacing h. There are two grids: A counts from the value below the block, and B from the value above it,
 * so that on either the play leaves by a whole jump. Near the top it changes over, by leaving a cell of the
 * other grid.
 *
 *     below  A1  [ core ]  A3  A2  Z            where A3, A2 and Z are the last points of A,
 *                            B3  B2  B1  above  and each lies just below the B to its right.
 *
 * Only the core is long, and it is a power of one small step. The rest is a chain over these eight stops. */
#include "core/chain/blocks/long-block.h"

typedef enum {
    STOP_A1,
    STOP_CORE,
    STOP_A3,
    STOP_A2,
    STOP_Z,
    STOP_B3,
    STOP_B2,
    STOP_B1,
    N_STOPS,
    STOP_OUT = N_STOPS, /* below or above, by the direction */
} Stop;

enum {
    MIN_CELLS = 6
};

/* By direction, where a jump from each stop lands. From Z and B3 it does so only if the grids are one. */
static const Stop neighbours[N_STOPS][2] = {
    {STOP_OUT, STOP_CORE}, {STOP_A1, STOP_A3},   {STOP_CORE, STOP_A2}, {STOP_A3, STOP_Z},
    {STOP_B2, STOP_OUT},   {STOP_CORE, STOP_A2}, {STOP_B3, STOP_B1},   {STOP_B2, STOP_OUT},
};

typedef struct {
    CpLadder *ladder;
    const CpWalk *walk, *small;
    CpArith *arith;
    fmpz_t jump, n_cells, rest; /* the block and one more value are n_cells jumps and the rest */
    CpMatrix *land;
    CpMatrix *leaves[N_STOPS]; /* each at its place; none for the core */
    CpMatrix *chain;           /* its columns are the classes at each stop, and outside */
} Builder;

/* A copy in the builder's arithmetic. Balls hold what the floats store, and go on counting its error. */
static CpMatrix *adopt(const Builder *self, const CpMatrix *floats, const fmpz_t distance)
{
    g_autoptr(CpMatrix) owner = NULL;
    return cp_matrix_as_stored(cp_matrix_shift(&owner, floats, distance), self->arith);
}

/* The place of the cell just below a stop, which is also that of the stop's jump. */
static void place_of(fmpz_t place, const Builder *self, Stop stop)
{
    static const guint cells_from_top[N_STOPS] = {
        [STOP_A3] = 4, [STOP_A2] = 3, [STOP_Z] = 2, [STOP_B3] = 4, [STOP_B2] = 3, [STOP_B1] = 2};
    fmpz_zero(place);
    if (stop == STOP_A1)
        return;
    fmpz_sub_ui(place, self->n_cells, cells_from_top[stop]);
    fmpz_mul(place, place, self->jump);
    if (stop >= STOP_B3)
        fmpz_add(place, place, self->rest);
}

static guint column_of(const Builder *self, Stop stop, CpJumpDirection direction)
{
    return stop * self->small->n_level + self->small->first[direction];
}

/* The mass that arrives in this direction is at a stop, and jumps from there. */
static CpRoute jump_from(const Builder *self, CpJumpDirection direction, Stop stop)
{
    return (CpRoute){cp_walk_column(self->walk, direction),
                     self->walk->count[direction],
                     self->leaves[stop],
                     self->walk->first[direction],
                     self->small->count[CP_JUMP_DOWN],
                     {column_of(self, neighbours[stop][CP_JUMP_DOWN], CP_JUMP_DOWN),
                      column_of(self, neighbours[stop][CP_JUMP_UP], CP_JUMP_UP)}};
}

static guint n_chain_columns(const Builder *self)
{
    return (N_STOPS + 1) * self->small->n_level;
}

static void set_rows(const Builder *self, guint first_row, CpMatrix *rows)
{
    CpMatrix *chain = self->chain;
    cp_window_add(self->arith, cp_matrix_window(chain, first_row, rows->n_rows, 0, chain->n_columns),
                  cp_matrix_window(rows, 0, rows->n_rows, 0, rows->n_columns));
    chain->error += rows->error;
    chain->defect = MAX(chain->defect, rows->defect);
    cp_matrix_free(rows);
}

/* The classes of a stop make a passage that ends at `lower` or at `upper`, and jump from there. */
static void fill_stop(const Builder *self, Stop stop, const CpMatrix *passage, Stop lower, Stop upper)
{
    const CpRoute routes[] = {jump_from(self, CP_JUMP_DOWN, lower), jump_from(self, CP_JUMP_UP, upper)};
    set_rows(self, stop * self->small->n_level,
             cp_matrix_route(passage, n_chain_columns(self), routes, G_N_ELEMENTS(routes)));
}

/* The stop lies in the other grid's cell from `lower` to `upper`. */
static void fill_change_of_grid(const Builder *self, Stop stop, Stop lower, Stop upper)
{
    cp_auto_fmpz(offset);
    cp_auto_fmpz(cell);
    place_of(offset, self, stop);
    place_of(cell, self, lower);
    fmpz_sub(offset, offset, cell);
    place_of(cell, self, upper);
    g_autoptr(CpMatrix) floats = cp_ladder_leave_cell(self->ladder, self->ladder->factors->land, offset);
    g_autoptr(CpMatrix) passage = adopt(self, floats, cell);
    fill_stop(self, stop, passage, lower, upper);
}

static CpBlock *find_core(const Builder *self)
{
    const CpWalk *small = self->small;
    g_autoptr(CpMatrix) unplaced = cp_walk_follow(self->walk, small, self->land, self->leaves[STOP_A1]);
    g_autoptr(CpMatrix) owner = NULL;
    const CpMatrix *step = cp_matrix_shift(&owner, unplaced, self->jump);
    g_autoptr(CpBlock) one = cp_block_of_step(small, step, self->jump);
    one->error = step->error; /* its two passages have no row in common */
    cp_auto_fmpz(count);
    fmpz_sub_ui(count, self->n_cells, MIN_CELLS - 1);
    CpBlock *core = cp_block_copy(one);
    for (guint bit = (guint)fmpz_bits(count) - 1;
         bit-- > 0 && cp_arith_failure(self->arith) == CP_FAILURE_NONE;) {
        g_autoptr(CpBlock) half = core;
        core = cp_block_stack(small, half, half);
        if (fmpz_tstbit(count, bit)) {
            g_autoptr(CpBlock) even = core;
            core = cp_block_stack(small, even, one);
        }
    }
    return core;
}

static void fill_core(const Builder *self)
{
    const CpWalk *small = self->small;
    g_autoptr(CpBlock) core = find_core(self);
    CpRoute routes[2];
    for (CpJumpDirection direction = CP_JUMP_DOWN; direction <= CP_JUMP_UP; direction++)
        routes[direction] = (CpRoute){.column = cp_walk_column(small, direction),
                                      .count = small->count[direction],
                                      .to = {column_of(self, neighbours[STOP_CORE][direction], direction)}};
    for (CpJumpDirection direction = CP_JUMP_DOWN; direction <= CP_JUMP_UP; direction++)
        set_rows(self, column_of(self, STOP_CORE, direction),
                 cp_matrix_route(core->entered[direction], n_chain_columns(self), routes, 2));
    self->chain->error += core->error;
}

/* For the classes of each stop, how they leave the block: a passage of the small walk. */
static CpMatrix *solve_stops(Builder *self)
{
    const CpMatrix *leave = self->leaves[STOP_A1];
    self->chain =
        cp_matrix_new_tallying(self->arith, N_STOPS * self->small->n_level,
                               n_chain_columns(self) + leave->n_sinks, leave->n_sinks, leave->tallies);
    for (Stop stop = 0; stop < N_STOPS && cp_arith_failure(self->arith) == CP_FAILURE_NONE; stop++)
        if (stop == STOP_CORE)
            fill_core(self);
        else if (stop == STOP_Z && !fmpz_is_zero(self->rest))
            fill_change_of_grid(self, stop, STOP_B2, STOP_B1);
        else if (stop == STOP_B3 && !fmpz_is_zero(self->rest))
            fill_change_of_grid(self, stop, STOP_A3, STOP_A2);
        else
            fill_stop(self, stop, self->land, stop, stop);
    return cp_matrix_absorb(g_steal_pointer(&self->chain));
}

/* The play climbs through the first cell, and either comes straight back or jumps from the stop at its far
 * end. */
static CpMatrix *enter(const Builder *self, CpJumpDirection direction, const CpMatrix *solved)
{
    const CpWalk *walk = self->walk, *small = self->small;
    const CpJumpDirection back = cp_opposite(direction);
    const guint width = cp_walk_width(walk), n_stop_columns = N_STOPS * small->n_level;
    cp_auto_fmpz(cell);
    if (direction == CP_JUMP_DOWN) {
        place_of(cell, self, STOP_B1);
        fmpz_add(cell, cell, self->jump);
    }
    g_autoptr(CpMatrix) climb = adopt(self, cp_ladder_climb(self->ladder, direction), cell);

    /* Beside the columns of the phases, first those of the stops, and then those of the classes outside. */
    CpRoute onward = jump_from(self, direction, direction == CP_JUMP_UP ? STOP_A1 : STOP_B1);
    onward.to[CP_JUMP_DOWN] += width;
    onward.to[CP_JUMP_UP] += width;
    const CpRoute first[] = {onward,
                             {.column = cp_walk_column(walk, back),
                              .count = walk->count[back],
                              .to = {cp_walk_column(walk, back)}}};
    g_autoptr(CpMatrix) jumped =
        cp_matrix_route(climb, width + n_chain_columns(self), first, G_N_ELEMENTS(first));
    const CpRoute second[] = {{.count = width},
                              {width, n_stop_columns, solved, 0, small->n_level, {width}},
                              {.column = width + n_stop_columns, .count = small->n_level, .to = {width}}};
    cp_matrix_replace(&climb, NULL);
    g_autoptr(CpMatrix) outside =
        cp_matrix_route(jumped, width + small->n_level, second, G_N_ELEMENTS(second));
    const CpRoute third[] = {{.count = width}, {width, small->n_level, self->land, 0, width, {0}}};
    cp_matrix_replace(&jumped, NULL);
    return cp_matrix_route(outside, width, third, G_N_ELEMENTS(third));
}

static CpBlock *build(Builder *self, const fmpz_t length)
{
    g_autoptr(CpMatrix) solved = solve_stops(self);
    const double shared_error = solved->error;
    solved->error = 0;
    if (cp_arith_failure(self->arith) != CP_FAILURE_NONE)
        return NULL;
    CpMatrix *falling = enter(self, CP_JUMP_DOWN, solved);
    CpBlock *block = cp_block_new(falling, enter(self, CP_JUMP_UP, solved), shared_error, length);
    for (guint side = 0; side < 2 && self->arith->kind == CP_ARITH_BALL; side++)
        cp_matrix_widen(block->entered[side], block->error, self->ladder->floats.precision);
    return block;
}

CpBlock *cp_long_block_new(CpLadder *ladder, const fmpz_t length, CpArith *arith)
{
    cp_auto_fmpz(span);
    cp_auto_fmpz(place);
    fmpz_add_ui(span, length, 1);
    fmpz_fdiv_q_ui(place, span, MIN_CELLS);
    if (!cp_ladder_rise(ladder, place))
        return NULL;
    Builder self = {.ladder = ladder, .walk = ladder->walk, .small = &ladder->factors->small, .arith = arith};
    fmpz_setbit(self.jump, cp_ladder_height(ladder));
    fmpz_fdiv_qr(self.n_cells, self.rest, span, self.jump);
    fmpz_zero(place);
    self.land = adopt(&self, ladder->factors->land, place);
    for (Stop stop = 0; stop < N_STOPS; stop++) {
        place_of(place, &self, stop);
        self.leaves[stop] = stop == STOP_CORE ? NULL : adopt(&self, ladder->factors->leave, place);
    }
    CpBlock *block = build(&self, length);
    for (Stop stop = 0; stop < N_STOPS; stop++)
        cp_matrix_free(self.leaves[stop]);
    cp_matrix_free(self.land);
    fmpz_clear(self.jump);
    fmpz_clear(self.n_cells);
    fmpz_clear(self.rest);
    return block;
}
