#include "core/chain/solve/blocks.h"

#include "core/base/parallel.h"
#include "core/chain/process/stretches.h"

enum {
    MIN_WIDTH_FOR_THREADS = 40
};

struct CpBlocks {
    const CpWalk *walk;
    CpArith *arith;
    CpMatrix **steps; /* by kernel */
    /* By kernel, then by stretch: 1, 2, 4, ... copies of a counter value, or of a period. */
    GPtrArray **powers;
    CpBlock *gap; /* the last that was asked for */
    fmpz_t gap_from, gap_to;
};

static void block_free(CpBlock *block)
{
    if (block == NULL)
        return;
    cp_matrix_free(block->entered[CP_JUMP_DOWN]);
    cp_matrix_free(block->entered[CP_JUMP_UP]);
    fmpz_clear(block->length);
    g_free(block);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpBlock, block_free)

static CpBlock *block_new(CpMatrix *falling, CpMatrix *rising, double error_of_parts)
{
    CpBlock *block = g_new(CpBlock, 1);
    *block =
        (CpBlock){.entered = {falling, rising}, .error = error_of_parts + falling->error + rising->error};
    falling->error = rising->error = 0;
    return block;
}

CpBlocks *cp_blocks_new(const CpWalk *walk, CpArith *arith)
{
    const CpProcess *process = walk->process;
    CpBlocks *blocks = g_new(CpBlocks, 1);
    *blocks = (CpBlocks){.walk = walk,
                         .arith = arith,
                         .steps = g_new0(CpMatrix *, process->n_kernels + 1),
                         .powers = g_new0(GPtrArray *, process->n_kernels + process->n_stretches + 1)};
    return blocks;
}

void cp_blocks_free(CpBlocks *blocks)
{
    if (blocks == NULL)
        return;
    const CpProcess *process = blocks->walk->process;
    for (guint k = 0; k < process->n_kernels; k++)
        cp_matrix_free(blocks->steps[k]);
    for (guint i = 0; i < process->n_kernels + process->n_stretches; i++)
        g_clear_pointer(&blocks->powers[i], g_ptr_array_unref);
    block_free(blocks->gap);
    fmpz_clear(blocks->gap_from);
    fmpz_clear(blocks->gap_to);
    g_free(blocks->steps);
    g_free(blocks->powers);
    g_free(blocks);
}

CpArith *cp_blocks_arith(const CpBlocks *blocks)
{
    return blocks->arith;
}

gboolean cp_blocks_use_threads(const CpBlocks *blocks)
{
    return blocks->arith->kind == CP_ARITH_FLOAT && cp_walk_width(blocks->walk) >= MIN_WIDTH_FOR_THREADS;
}

static gboolean has_failed(const CpBlocks *blocks)
{
    return cp_arith_failure(blocks->arith) != CP_FAILURE_NONE;
}

const CpMatrix *cp_blocks_step(CpBlocks *blocks, guint kernel)
{
    if (blocks->steps[kernel] == NULL)
        blocks->steps[kernel] = cp_walk_step(blocks->walk, blocks->arith, kernel);
    return blocks->steps[kernel];
}

/* The passages of a block at some place on the counter. */
typedef struct {
    const CpMatrix *entered[2];
    CpMatrix *copies[2];
} Placed;

static Placed place(const CpBlock *block, const fmpz_t lowest)
{
    Placed placed = {{NULL}, {NULL}};
    for (CpJumpDirection direction = CP_JUMP_DOWN; direction <= CP_JUMP_UP; direction++)
        placed.entered[direction] =
            cp_matrix_shift(&placed.copies[direction], block->entered[direction], lowest);
    return placed;
}

static void placed_clear(Placed *placed)
{
    cp_matrix_free(placed->copies[CP_JUMP_DOWN]);
    cp_matrix_free(placed->copies[CP_JUMP_UP]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Placed, placed_clear)

typedef struct {
    const CpWalk *walk;
    CpJumpDirection direction;
    const Placed *near, *far;
    CpMatrix *result;
} Crossing;

static void cross(gpointer data)
{
    Crossing *crossing = data;
    const CpJumpDirection direction = crossing->direction;
    crossing->result =
        cp_walk_cross(crossing->walk, direction, crossing->near->entered[direction],
                      crossing->near->entered[cp_opposite(direction)], crossing->far->entered[direction]);
}

static CpBlock *stack(const CpBlocks *blocks, const CpBlock *lower, const CpBlock *upper)
{
    const Placed below = {.entered = {lower->entered[CP_JUMP_DOWN], lower->entered[CP_JUMP_UP]}};
    g_auto(Placed) above = place(upper, lower->length);
    Crossing falling = {blocks->walk, CP_JUMP_DOWN, &above, &below, NULL};
    Crossing rising = {blocks->walk, CP_JUMP_UP, &below, &above, NULL};
    cp_run_both(cross, &falling, &rising, cp_blocks_use_threads(blocks));
    CpBlock *block = block_new(falling.result, rising.result, lower->error + upper->error);
    fmpz_add(block->length, lower->length, upper->length);
    return block;
}

static CpBlock *block_of_step(const CpWalk *walk, const CpMatrix *step)
{
    CpBlock *block = block_new(cp_matrix_rows(step, 0, walk->count[CP_JUMP_DOWN]),
                               cp_matrix_rows(step, walk->first[CP_JUMP_UP], walk->count[CP_JUMP_UP]), 0);
    fmpz_one(block->length);
    return block;
}

/* NULL for an empty cover. */
static CpBlock *stack_all(const CpBlocks *blocks, const GPtrArray *cover)
{
    if (cover->len == 0)
        return NULL;
    const CpBlock *first = cover->pdata[0];
    const CpMatrix *falling = first->entered[CP_JUMP_DOWN], *rising = first->entered[CP_JUMP_UP];
    CpBlock *total = block_new(cp_matrix_rows(falling, 0, falling->n_rows),
                               cp_matrix_rows(rising, 0, rising->n_rows), first->error);
    fmpz_set(total->length, first->length);
    for (guint i = 1; i < cover->len && !has_failed(blocks); i++) {
        g_autoptr(CpBlock) lower = total;
        total = stack(blocks, lower, cover->pdata[i]);
    }
    return total;
}

/* Using a block three times costs less than doubling it once more. */
static void add_copies(const CpBlocks *blocks, GPtrArray *cover, GPtrArray *powers, const fmpz_t count)
{
    const guint n_bits = (guint)fmpz_bits(count), top = MAX(n_bits, 2) - 2;
    const double width = cp_walk_width(blocks->walk);
    const double n_numbers = ((double)top + 1 - powers->len) * width *
                             ((const CpBlock *)powers->pdata[0])->entered[CP_JUMP_DOWN]->n_columns;
    cp_arith_has_room(blocks->arith, n_numbers);
    while (powers->len <= top && !has_failed(blocks)) {
        const CpBlock *last = powers->pdata[powers->len - 1];
        g_ptr_array_add(powers, stack(blocks, last, last));
        cp_control_report(blocks->arith->control, "Compressing the counter", (double)powers->len / n_bits);
    }
    for (guint bit = 0; bit < n_bits && !has_failed(blocks); bit++)
        for (guint copy = 0; fmpz_tstbit(count, bit) && copy < (bit > top ? 2U : 1U); copy++)
            g_ptr_array_add(cover, powers->pdata[MIN(bit, top)]);
}

static GPtrArray *new_powers(CpBlock *first)
{
    GPtrArray *powers = g_ptr_array_new_with_free_func((GDestroyNotify)block_free);
    g_ptr_array_add(powers, first);
    return powers;
}

/* Adds so many counter values as lie from `from` to before `end`. */
static void add_run(CpBlocks *blocks, GPtrArray *cover, guint kernel, const fmpz_t from, const fmpz_t end)
{
    if (fmpz_cmp(from, end) >= 0 || has_failed(blocks))
        return;
    if (blocks->powers[kernel] == NULL)
        blocks->powers[kernel] = new_powers(block_of_step(blocks->walk, cp_blocks_step(blocks, kernel)));
    cp_auto_fmpz(count);
    fmpz_sub(count, end, from);
    add_copies(blocks, cover, blocks->powers[kernel], count);
}

static const fmpz *smaller(const fmpz *a, const fmpz *b)
{
    return fmpz_cmp(a, b) <= 0 ? a : b;
}

static const fmpz *larger(const fmpz *a, const fmpz *b)
{
    return fmpz_cmp(a, b) >= 0 ? a : b;
}

/* The offsets from `from` to before `end`, within one period. */
static void add_part_of_period(CpBlocks *blocks, GPtrArray *cover, const CpStretch *stretch,
                               const fmpz_t from, const fmpz_t end)
{
    cp_auto_fmpz(run_end);
    for (const CpRun *run = stretch->runs; run < stretch->runs + stretch->n_runs; run++) {
        fmpz_add(run_end, run->offset, run->length);
        add_run(blocks, cover, run->kernel, larger(run->offset, from), smaller(run_end, end));
    }
}

static void add_periods(CpBlocks *blocks, GPtrArray *cover, guint index, const fmpz_t count)
{
    const CpProcess *process = blocks->walk->process;
    GPtrArray **powers = &blocks->powers[process->n_kernels + index];
    if (fmpz_sgn(count) <= 0)
        return;
    if (*powers == NULL) {
        g_autoptr(GPtrArray) runs = g_ptr_array_new();
        const CpStretch *stretch = &process->stretches[index];
        add_part_of_period(blocks, runs, stretch, stretch->runs[0].offset, stretch->period);
        if (has_failed(blocks))
            return;
        *powers = new_powers(stack_all(blocks, runs));
    }
    add_copies(blocks, cover, *powers, count);
}

static void add_part_of_stretch(CpBlocks *blocks, GPtrArray *cover, guint index, const fmpz_t from,
                                const fmpz_t end)
{
    const CpStretch *stretch = &blocks->walk->process->stretches[index];
    if (stretch->only_kernel != CP_NO_INDEX) {
        add_run(blocks, cover, stretch->only_kernel, from, end);
        return;
    }
    cp_auto_fmpz(first_period);
    cp_auto_fmpz(first_offset);
    cp_auto_fmpz(count);
    cp_auto_fmpz(end_offset);
    fmpz_sub(first_period, from, stretch->from);
    fmpz_fdiv_qr(first_period, first_offset, first_period, stretch->period);
    fmpz_sub(count, end, stretch->from);
    fmpz_fdiv_qr(count, end_offset, count, stretch->period);
    fmpz_sub(count, count, first_period);
    if (fmpz_is_zero(count)) {
        add_part_of_period(blocks, cover, stretch, first_offset, end_offset);
        return;
    }
    if (!fmpz_is_zero(first_offset)) {
        add_part_of_period(blocks, cover, stretch, first_offset, stretch->period);
        fmpz_sub_ui(count, count, 1);
    }
    add_periods(blocks, cover, index, count);
    add_part_of_period(blocks, cover, stretch, stretch->runs[0].offset, end_offset);
}

CpCover *cp_blocks_cover(CpBlocks *blocks, const fmpz_t from, const fmpz_t to)
{
    const CpProcess *process = blocks->walk->process;
    CpCover *cover = g_new0(CpCover, 1);
    cover->blocks = g_ptr_array_new();
    fmpz_set(cover->from, from);
    fmpz_add_ui(cover->end, to, 1);
    cp_auto_fmpz(next);
    cp_auto_fmpz(end);
    for (fmpz_set(next, from); fmpz_cmp(next, to) <= 0 && !has_failed(blocks); fmpz_set(next, end)) {
        const guint index = cp_process_find_stretch(process, next);
        const CpStretch *stretch = &process->stretches[index];
        fmpz_add_ui(end, stretch->is_open ? to : smaller(stretch->to, to), 1);
        add_part_of_stretch(blocks, cover->blocks, index, next, end);
    }
    return cover;
}

void cp_cover_free(CpCover *cover)
{
    g_ptr_array_unref(cover->blocks);
    fmpz_clear(cover->from);
    fmpz_clear(cover->end);
    g_free(cover);
}

CpMatrix *cp_blocks_lead_to(const CpBlocks *blocks, const CpCover *cover, CpJumpDirection direction,
                            const CpMatrix *beyond)
{
    CpMatrix *side = cp_matrix_rows(beyond, 0, beyond->n_rows);
    const guint count = cover->blocks->len;
    cp_auto_fmpz(lowest);
    fmpz_set(lowest, direction == CP_JUMP_DOWN ? cover->from : cover->end);
    for (guint i = 0; i < count && !has_failed(blocks); i++) {
        const CpBlock *block = cover->blocks->pdata[direction == CP_JUMP_DOWN ? i : count - 1 - i];
        if (direction == CP_JUMP_UP)
            fmpz_sub(lowest, lowest, block->length);
        g_auto(Placed) placed = place(block, lowest);
        cp_matrix_replace(&side, cp_walk_cross(blocks->walk, direction, placed.entered[direction],
                                               placed.entered[cp_opposite(direction)], side));
        side->error += block->error;
        if (direction == CP_JUMP_DOWN)
            fmpz_add(lowest, lowest, block->length);
    }
    return side;
}

const CpBlock *cp_blocks_period_gap(CpBlocks *blocks, const fmpz_t counter, const fmpz_t period)
{
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    fmpz_sub_ui(to, counter, 1);
    fmpz_sub(from, counter, period);
    fmpz_add_ui(from, from, 1);
    if (!fmpz_equal(from, blocks->gap_from) || !fmpz_equal(to, blocks->gap_to)) {
        g_autoptr(CpCover) cover = cp_blocks_cover(blocks, from, to);
        block_free(blocks->gap);
        blocks->gap = stack_all(blocks, cover->blocks);
        fmpz_swap(blocks->gap_from, from);
        fmpz_swap(blocks->gap_to, to);
    }
    return blocks->gap;
}

CpMatrix *cp_blocks_period_step(CpBlocks *blocks, const fmpz_t counter, const fmpz_t period)
{
    g_autoptr(CpMatrix) own_step = NULL, own_below = NULL, own_above = NULL;
    const CpMatrix *step = cp_matrix_shift(
        &own_step, cp_blocks_step(blocks, cp_process_kernel_at(blocks->walk->process, counter)), period);
    const CpBlock *gap = cp_blocks_period_gap(blocks, counter, period);
    if (gap == NULL)
        return cp_matrix_rows(step, 0, step->n_rows);
    cp_auto_fmpz(lowest);
    fmpz_one(lowest);
    const CpMatrix *below = cp_matrix_shift(&own_below, gap->entered[CP_JUMP_DOWN], lowest);
    fmpz_add(lowest, lowest, period);
    const CpMatrix *above = cp_matrix_shift(&own_above, gap->entered[CP_JUMP_UP], lowest);
    CpMatrix *leap = cp_walk_leap(blocks->walk, step, below, above);
    leap->error += 2 * gap->error;
    return leap;
}
