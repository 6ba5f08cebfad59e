#include "core/chain/blocks/blocks.h"

#include <string.h>

#include "core/chain/process/stretches.h"

/* 1, 2, 4, ... copies of a counter value, or of a period. */
typedef struct {
    GPtrArray *blocks;
    gboolean is_steady; /* in Booleans: twice the last is the last again */
} Powers;

struct CpBlocks {
    const CpWalk *walk;
    CpArith *arith;
    CpForgetting forgetting;
    CpMatrix **steps;   /* by kernel */
    CpLadder **ladders; /* likewise */
    Powers *powers;     /* by kernel, then by stretch */
    CpBlock *gap;       /* the last that was asked for */
    fmpz_t gap_from, gap_to;
};

CpBlocks *cp_blocks_new(const CpWalk *walk, CpArith *arith)
{
    const CpProcess *process = walk->process;
    CpBlocks *blocks = g_new(CpBlocks, 1);
    *blocks = (CpBlocks){.walk = walk,
                         .arith = arith,
                         .steps = g_new0(CpMatrix *, process->n_kernels + 1),
                         .ladders = g_new0(CpLadder *, process->n_kernels + 1),
                         .powers = g_new0(Powers, process->n_kernels + process->n_stretches + 1)};
    return blocks;
}

void cp_blocks_free(CpBlocks *blocks)
{
    if (blocks == NULL)
        return;
    const CpProcess *process = blocks->walk->process;
    for (guint k = 0; k < process->n_kernels; k++) {
        cp_matrix_free(blocks->steps[k]);
        cp_ladder_free(blocks->ladders[k]);
    }
    for (guint i = 0; i < process->n_kernels + process->n_stretches; i++)
        g_clear_pointer(&blocks->powers[i].blocks, g_ptr_array_unref);
    cp_block_free(blocks->gap);
    fmpz_clear(blocks->gap_from);
    fmpz_clear(blocks->gap_to);
    g_free(blocks->steps);
    g_free(blocks->ladders);
    g_free(blocks->powers);
    g_free(blocks);
}

CpArith *cp_blocks_arith(const CpBlocks *blocks)
{
    return blocks->arith;
}

void cp_blocks_set_forgetting(CpBlocks *blocks, CpForgetting forgetting)
{
    blocks->forgetting = forgetting;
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

static CpCover *cover_new(void)
{
    CpCover *cover = g_new0(CpCover, 1);
    cover->blocks = g_ptr_array_new();
    cover->own = g_ptr_array_new_with_free_func((GDestroyNotify)cp_block_free);
    return cover;
}

static void add_own(CpCover *cover, CpBlock *block)
{
    g_ptr_array_add(cover->blocks, block);
    g_ptr_array_add(cover->own, block);
}

/* NULL for an empty cover. */
static CpBlock *stack_all(const CpBlocks *blocks, const CpCover *cover)
{
    if (cover->blocks->len == 0)
        return NULL;
    CpBlock *total = cp_block_copy(cover->blocks->pdata[0]);
    for (guint i = 1; i < cover->blocks->len && !has_failed(blocks); i++) {
        g_autoptr(CpBlock) lower = total;
        total = cp_block_stack(blocks->walk, lower, cover->blocks->pdata[i]);
    }
    return total;
}

static gboolean same_supports(const CpBlock *a, const CpBlock *b)
{
    for (guint side = 0; side < 2; side++)
        if (memcmp(a->entered[side]->numbers, b->entered[side]->numbers,
                   a->entered[side]->n_rows * a->entered[side]->stride) != 0)
            return FALSE;
    return TRUE;
}

static void double_up_to(const CpBlocks *blocks, Powers *powers, guint top)
{
    const gboolean is_boolean = blocks->arith->kind == CP_ARITH_BOOLEAN;
    const CpBlock *last = powers->blocks->pdata[powers->blocks->len - 1];
    const double block_size = (double)cp_walk_width(blocks->walk) * last->entered[CP_JUMP_DOWN]->n_columns;
    if (!is_boolean)
        cp_arith_has_room(blocks->arith, ((double)top + 1 - powers->blocks->len) * block_size);
    while (powers->blocks->len <= top && !powers->is_steady && !has_failed(blocks)) {
        CpBlock *next = cp_block_stack(blocks->walk, last, last);
        powers->is_steady = is_boolean && !has_failed(blocks) && same_supports(last, next);
        g_ptr_array_add(powers->blocks, next);
        last = next;
        cp_control_report(blocks->arith->control, "Compressing the counter",
                          powers->blocks->len / (top + 2.0));
    }
}

/* Using a block three times costs less than doubling it once more. */
static void add_copies(const CpBlocks *blocks, CpCover *cover, Powers *powers, const fmpz_t count)
{
    guint n_bits = (guint)fmpz_bits(count);
    const guint top = MAX(n_bits, 2) - 2;
    double_up_to(blocks, powers, top);
    if (powers->is_steady && n_bits >= powers->blocks->len && !has_failed(blocks)) {
        n_bits = powers->blocks->len - 1;
        CpBlock *rest = cp_block_copy(powers->blocks->pdata[n_bits]);
        cp_auto_fmpz(n_lasts);
        fmpz_fdiv_q_2exp(n_lasts, count, n_bits);
        fmpz_mul(rest->length, rest->length, n_lasts);
        add_own(cover, rest);
    }
    for (guint bit = 0; bit < n_bits && !has_failed(blocks); bit++)
        for (guint copy = 0; fmpz_tstbit(count, bit) && copy < (bit > top ? 2U : 1U); copy++)
            g_ptr_array_add(cover->blocks, powers->blocks->pdata[MIN(bit, top)]);
}

static void start_powers(Powers *powers, CpBlock *first)
{
    powers->blocks = g_ptr_array_new_with_free_func((GDestroyNotify)cp_block_free);
    g_ptr_array_add(powers->blocks, first);
}

/* Balls need three more bits for each doubling, which their precision includes; the ladder's floats do not.
 */
static slong ladder_precision(const CpBlocks *blocks)
{
    const CpArith *arith = blocks->arith;
    if (arith->kind == CP_ARITH_FLOAT)
        return arith->precision;
    return arith->kind == CP_ARITH_BALL ? arith->precision - arith->spare_bits : 0;
}

static gboolean add_long_block(CpBlocks *blocks, CpCover *cover, guint kernel, const fmpz_t count)
{
    const slong precision = ladder_precision(blocks);
    if (precision <= 0 || precision > CP_FLOAT_MAX_PRECISION ||
        !cp_ladder_may_pay(blocks->walk, blocks->forgetting, count))
        return FALSE;
    CpLadder **ladder = &blocks->ladders[kernel];
    if (*ladder == NULL)
        *ladder = cp_ladder_new(blocks->walk, kernel, blocks->forgetting, precision, blocks->arith);
    CpBlock *block = cp_long_block_new(*ladder, count, blocks->arith);
    if (block != NULL)
        add_own(cover, block);
    cp_arith_inherit_failure(blocks->arith, &(*ladder)->floats);
    return block != NULL || has_failed(blocks);
}

/* Adds so many counter values as lie from `from` to before `end`. */
static void add_run(CpBlocks *blocks, CpCover *cover, guint kernel, const fmpz_t from, const fmpz_t end)
{
    cp_auto_fmpz(count);
    fmpz_sub(count, end, from);
    if (fmpz_sgn(count) <= 0 || has_failed(blocks) || add_long_block(blocks, cover, kernel, count))
        return;
    if (blocks->powers[kernel].blocks == NULL) {
        cp_auto_fmpz(one);
        fmpz_one(one);
        start_powers(&blocks->powers[kernel],
                     cp_block_of_step(blocks->walk, cp_blocks_step(blocks, kernel), one));
    }
    add_copies(blocks, cover, &blocks->powers[kernel], count);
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
static void add_part_of_period(CpBlocks *blocks, CpCover *cover, const CpStretch *stretch, const fmpz_t from,
                               const fmpz_t end)
{
    cp_auto_fmpz(run_end);
    for (const CpRun *run = stretch->runs; run < stretch->runs + stretch->n_runs; run++) {
        fmpz_add(run_end, run->offset, run->length);
        add_run(blocks, cover, run->kernel, larger(run->offset, from), smaller(run_end, end));
    }
}

static void add_periods(CpBlocks *blocks, CpCover *cover, guint index, const fmpz_t count)
{
    const CpProcess *process = blocks->walk->process;
    Powers *powers = &blocks->powers[process->n_kernels + index];
    if (fmpz_sgn(count) <= 0)
        return;
    if (powers->blocks == NULL) {
        g_autoptr(CpCover) runs = cover_new();
        const CpStretch *stretch = &process->stretches[index];
        add_part_of_period(blocks, runs, stretch, stretch->runs[0].offset, stretch->period);
        if (has_failed(blocks))
            return;
        start_powers(powers, stack_all(blocks, runs));
    }
    add_copies(blocks, cover, powers, count);
}

static void add_part_of_stretch(CpBlocks *blocks, CpCover *cover, guint index, const fmpz_t from,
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
    CpCover *cover = cover_new();
    fmpz_set(cover->from, from);
    fmpz_add_ui(cover->end, to, 1);
    cp_auto_fmpz(next);
    cp_auto_fmpz(end);
    for (fmpz_set(next, from); fmpz_cmp(next, to) <= 0 && !has_failed(blocks); fmpz_set(next, end)) {
        const guint index = cp_process_find_stretch(process, next);
        const CpStretch *stretch = &process->stretches[index];
        fmpz_add_ui(end, stretch->is_open ? to : smaller(stretch->to, to), 1);
        add_part_of_stretch(blocks, cover, index, next, end);
    }
    return cover;
}

void cp_cover_free(CpCover *cover)
{
    g_ptr_array_unref(cover->blocks);
    g_ptr_array_unref(cover->own);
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
        cp_matrix_replace(&side, cp_block_lead_to(blocks->walk, block, lowest, direction, side));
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
        cp_block_free(blocks->gap);
        blocks->gap = stack_all(blocks, cover);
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
