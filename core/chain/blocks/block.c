#include "core/chain/blocks/block.h"

#include "core/base/parallel.h"

enum {
    MIN_WIDTH_FOR_THREADS = 40
};

CpBlock *cp_block_new(CpMatrix *falling, CpMatrix *rising, double shared_error, const fmpz_t length)
{
    CpBlock *block = g_new(CpBlock, 1);
    *block = (CpBlock){.entered = {falling, rising}, .error = shared_error + falling->error + rising->error};
    fmpz_set(block->length, length);
    falling->error = rising->error = 0;
    return block;
}

CpBlock *cp_block_copy(const CpBlock *block)
{
    const CpMatrix *falling = block->entered[CP_JUMP_DOWN], *rising = block->entered[CP_JUMP_UP];
    return cp_block_new(cp_matrix_rows(falling, 0, falling->n_rows),
                        cp_matrix_rows(rising, 0, rising->n_rows), block->error, block->length);
}

void cp_block_free(CpBlock *block)
{
    if (block == NULL)
        return;
    cp_matrix_free(block->entered[CP_JUMP_DOWN]);
    cp_matrix_free(block->entered[CP_JUMP_UP]);
    fmpz_clear(block->length);
    g_free(block);
}

CpBlock *cp_block_of_step(const CpWalk *walk, const CpMatrix *step, const fmpz_t spacing)
{
    return cp_block_new(cp_matrix_rows(step, 0, walk->count[CP_JUMP_DOWN]),
                        cp_matrix_rows(step, walk->first[CP_JUMP_UP], walk->count[CP_JUMP_UP]), 0, spacing);
}

gboolean cp_blocks_use_threads(const CpWalk *walk, const CpArith *arith)
{
    return arith->kind == CP_ARITH_FLOAT && cp_walk_width(walk) >= MIN_WIDTH_FOR_THREADS;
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

CpBlock *cp_block_stack(const CpWalk *walk, const CpBlock *lower, const CpBlock *upper)
{
    const Placed below = {.entered = {lower->entered[CP_JUMP_DOWN], lower->entered[CP_JUMP_UP]}};
    g_auto(Placed) above = place(upper, lower->length);
    Crossing falling = {walk, CP_JUMP_DOWN, &above, &below, NULL};
    Crossing rising = {walk, CP_JUMP_UP, &below, &above, NULL};
    cp_run_both(cross, &falling, &rising, cp_blocks_use_threads(walk, lower->entered[CP_JUMP_UP]->arith));
    CpBlock *block = cp_block_new(falling.result, rising.result, lower->error + upper->error, lower->length);
    fmpz_add(block->length, block->length, upper->length);
    return block;
}

CpMatrix *cp_block_lead_to(const CpWalk *walk, const CpBlock *block, const fmpz_t lowest,
                           CpJumpDirection direction, const CpMatrix *beyond)
{
    g_auto(Placed) placed = place(block, lowest);
    CpMatrix *side = cp_walk_cross(walk, direction, placed.entered[direction],
                                   placed.entered[cp_opposite(direction)], beyond);
    side->error += block->error;
    return side;
}
