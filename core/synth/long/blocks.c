#include "core/synth/long/blocks.h"

#include <string.h>

enum {
    FLAT_BITS = 64
};
static const gsize TRIM_BYTES = (gsize)128 << 20, MAX_BYTES = (gsize)600 << 20;

static guint hash_row(gconstpointer key)
{
    const CpLongRow *row = key;
    guint hash = g_direct_hash(row->menu);
    for (const CpLongCell *cell = row->cells; cell < row->cells + row->n_states; cell++)
        hash = (hash * 31 + cell->move) * 31 + cell->anchor * 2 + (cell->side > 0);
    return hash;
}

static gboolean rows_equal(gconstpointer first, gconstpointer second)
{
    const CpLongRow *a = first, *b = second;
    return a->menu == b->menu && a->bonus_bits == b->bonus_bits &&
           memcmp(a->cells, b->cells, a->n_states * sizeof *a->cells) == 0;
}

static guint hash_length(gconstpointer key)
{
    CpWide length = *(const CpWide *)key;
    return (guint)(length % 2147483629);
}

static gboolean lengths_equal(gconstpointer a, gconstpointer b)
{
    return *(const CpWide *)a == *(const CpWide *)b;
}

static void block_free(gpointer data)
{
    CpLongBlock *block = data;
    g_free(block->entries);
    g_free(block);
}

static void row_free(gpointer data)
{
    CpLongRow *row = data;
    g_hash_table_unref(row->blocks);
    g_free(row->states);
    g_free(row->cells);
    g_free(row);
}

CpLongBlocks *cp_long_blocks_new(const CpLongGame *game, const CpLongBonus *bonus)
{
    CpLongBlocks *blocks = g_new0(CpLongBlocks, 1);
    blocks->game = game;
    blocks->has_bonus = bonus != NULL;
    blocks->n_fixed = bonus != NULL ? CP_LONG_FIRST_ANCHOR + bonus->n_anchors : CP_LONG_N_ENDS;
    blocks->fixed = g_new0(CpReal, blocks->n_fixed);
    memcpy(blocks->fixed, game->payoffs, sizeof game->payoffs);
    if (bonus != NULL) {
        blocks->fixed[CP_LONG_INFINITY] = cp_real_power(cp_wide_power(CP_LONG_UNIT_BITS));
        memcpy(blocks->fixed + CP_LONG_FIRST_ANCHOR, bonus->anchors, bonus->n_anchors * sizeof(CpReal));
        blocks->bonus = *bonus;
        blocks->bonus.anchors = blocks->fixed + CP_LONG_FIRST_ANCHOR;
    }
    blocks->n_weights = game->n_phases + game->n_resets + blocks->n_fixed;
    blocks->width = blocks->n_weights + game->n_terms;
    blocks->rows = g_hash_table_new_full(hash_row, rows_equal, row_free, NULL);
    return blocks;
}

void cp_long_blocks_free(CpLongBlocks *blocks)
{
    g_hash_table_unref(blocks->rows);
    g_free(blocks->fixed);
    g_free(blocks);
}

gboolean cp_long_blocks_are_many(const CpLongBlocks *blocks)
{
    return blocks->bytes > TRIM_BYTES;
}

void cp_long_blocks_drop(CpLongBlocks *blocks)
{
    GHashTableIter iterator;
    CpLongRow *row;
    g_hash_table_iter_init(&iterator, blocks->rows);
    while (g_hash_table_iter_next(&iterator, (gpointer *)&row, NULL)) {
        g_hash_table_remove_all(row->blocks);
        g_clear_pointer(&row->states, g_free);
    }
    blocks->bytes = 0;
}

CpReal cp_long_flat_depth(const CpLongBlocks *blocks, guint anchor)
{
    CpReal depth = blocks->bonus.anchors[anchor];
    if (!blocks->bonus.flattens || cp_real_compare(&depth, &blocks->game->payoffs[blocks->game->never]) < 0)
        return (CpReal){0};
    depth.sign = depth.sign != 0;
    depth.exponent -= blocks->bonus.bits + FLAT_BITS;
    return depth;
}

CpLongRow *cp_long_row(CpLongBlocks *blocks, const CpLongZone *zone, const CpLongCell *cells)
{
    int bits = cp_long_is_tail(blocks->game, zone) ? blocks->bonus.tail_bits : blocks->bonus.bits;
    CpLongRow key = {zone->menu, bits, blocks->game->n_states, (CpLongCell *)cells, NULL, NULL};
    CpLongRow *row = g_hash_table_lookup(blocks->rows, &key);
    if (row == NULL) {
        row = g_memdup2(&key, sizeof key);
        row->cells = g_memdup2(cells, key.n_states * sizeof *cells);
        row->blocks = g_hash_table_new_full(hash_length, lengths_equal, NULL, block_free);
        g_hash_table_add(blocks->rows, row);
    }
    return row;
}

gboolean cp_long_same_moves(const CpLongRow *a, const CpLongRow *b)
{
    for (guint q = 0; a != b && q < a->n_states; q++)
        if (a->cells[q].move != b->cells[q].move)
            return FALSE;
    return TRUE;
}

CpReal cp_long_earning(const CpLongBlocks *blocks, const CpReal *terms, CpWide level)
{
    guint n = blocks->game->n_terms;
    CpReal sum = n > 0 ? terms[n - 1] : (CpReal){0};
    if (n > 1) {
        CpReal at = cp_real_from_wide(level);
        for (guint i = n - 1; i-- > 0;) {
            cp_real_mul(&sum, &sum, &at);
            cp_real_add(&sum, &sum, &terms[i]);
        }
    }
    return sum;
}

static void add_line(CpReal *sum, const CpReal *factor, const CpReal *line, guint n)
{
    for (guint j = 0; factor->sign != 0 && j < n; j++)
        if (line[j].sign != 0)
            cp_real_addmul(&sum[j], factor, &line[j]);
}

CpReal cp_long_pivot(const CpLongPivot *pivot, const CpReal *loop)
{
    if (!pivot->is_large)
        return pivot->sum;
    CpReal rest = cp_real_power(0);
    cp_real_sub(&rest, &rest, loop);
    return rest;
}

/* Each of n unknowns leads to the others by `inner`, and out by its line. Leaves in each line where it leads
 * in the end. */
static gboolean eliminate(const CpLongBlocks *blocks, CpReal *inner, CpReal *lines, gsize n)
{
    gsize width = blocks->width;
    for (gsize i = 0; i < n; i++) {
        CpReal *later = inner + i * n + i + 1, *line = lines + i * width;
        CpLongPivot leaving = {0};
        for (gsize j = 0; j < n - i - 1; j++)
            cp_long_pivot_add(&leaving, &later[j]);
        for (gsize j = 0; j < blocks->n_weights; j++)
            cp_long_pivot_add(&leaving, &line[j]);
        CpReal pivot = cp_long_pivot(&leaving, &inner[i * n + i]);
        if (pivot.sign <= 0)
            return FALSE;
        cp_real_invert(&pivot, &pivot);
        for (gsize j = 0; j < n - i - 1; j++)
            if (later[j].sign != 0)
                cp_real_mul(&later[j], &later[j], &pivot);
        for (gsize j = 0; j < width; j++)
            if (line[j].sign != 0)
                cp_real_mul(&line[j], &line[j], &pivot);
        for (gsize r = i + 1; r < n; r++) {
            add_line(inner + r * n + i + 1, &inner[r * n + i], later, n - i - 1);
            add_line(lines + r * width, &inner[r * n + i], line, width);
        }
    }
    for (gsize i = n; i-- > 0;)
        for (gsize j = i + 1; j < n; j++)
            add_line(lines + i * width, &inner[i * n + j], lines + j * width, width);
    return TRUE;
}

static void write_cell(const CpLongBlocks *blocks, const CpLongRow *row, guint state, CpReal *inner,
                       CpReal *line)
{
    const CpLongGame *game = blocks->game;
    const CpLongCell *cell = &row->cells[state];
    CpReal *fixed = line + game->n_phases + game->n_resets;
    if (cell->move == CP_NO_INDEX) {
        fixed[CP_LONG_INFINITY] = cp_real_power(0);
        return;
    }
    const CpLongMove *move = &row->menu->moves[cell->move];
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++) {
        CpReal *weight = edge->kind == CP_LONG_END     ? &fixed[edge->target]
                         : edge->kind == CP_LONG_RESET ? &line[game->n_phases + edge->target]
                         : edge->shift == 0            ? &inner[edge->target]
                                            : &line[cp_long_phase(game, edge->target, edge->shift)];
        cp_real_add(weight, weight, &edge->rounded);
    }
    memcpy(line + blocks->n_weights, move->rounded_earning, game->n_terms * sizeof *line);
    if (!blocks->has_bonus) {
        CpReal mortality = cp_real_power(-cp_wide_power(CP_LONG_MORTALITY_BITS));
        cp_real_addmul(&fixed[game->never], &mortality, &move->rounded_duration);
        return;
    }
    /* x = r + P x + b (x - anchor) is an edge of weight -b to the anchor. */
    fixed[CP_LONG_FIRST_ANCHOR + cell->anchor] = cp_real_power(-row->bonus_bits);
    fixed[CP_LONG_FIRST_ANCHOR + cell->anchor].sign = -cell->side;
    CpReal refund = blocks->bonus.charge;
    refund.sign = -refund.sign;
    if (refund.sign != 0)
        cp_real_addmul(&line[blocks->n_weights], &refund, &move->rounded_duration);
}

static CpLongBlock *block_new(CpLongBlocks *blocks, CpWide length)
{
    gsize n_phases = blocks->game->n_phases, n_up = n_phases - blocks->game->n_down;
    gsize size = (n_phases + n_up + (length > 1 ? n_phases : 0)) * blocks->width;
    CpLongBlock *block = g_new0(CpLongBlock, 1);
    block->length = length;
    block->entries = g_new0(CpReal, size + 1);
    block->peeks = block->entries + n_phases * blocks->width;
    block->seam = block->peeks + n_up * blocks->width;
    blocks->bytes += size * sizeof(CpReal);
    return block;
}

static CpLongBlock *level_new(CpLongBlocks *blocks, CpLongRow *row)
{
    const CpLongGame *game = blocks->game;
    gsize n = game->n_states, width = blocks->width;
    g_autofree CpReal *inner = g_new0(CpReal, n * n), *states = g_new0(CpReal, n * width);
    for (guint q = 0; q < n; q++)
        write_cell(blocks, row, q, inner + q * n, states + q * width);
    if (!eliminate(blocks, inner, states, n))
        return NULL;

    CpLongBlock *block = block_new(blocks, 1);
    const guint *firsts[] = {game->first_down, game->first_up};
    for (guint way = 0; way < G_N_ELEMENTS(firsts); way++)
        for (guint q = 0; q < n; q++)
            for (guint phase = firsts[way][q]; phase < firsts[way][q + 1]; phase++)
                if (phase == firsts[way][q])
                    memcpy(block->entries + phase * width, states + q * width, width * sizeof *states);
                else
                    block->entries[phase * width + phase - 1] = cp_real_power(0);
    for (guint phase = game->n_down; phase < game->n_phases; phase++)
        block->peeks[(phase - game->n_down) * width + phase] = cp_real_power(0);
    row->states = g_steal_pointer(&states);
    blocks->bytes += n * width * sizeof(CpReal);
    return block;
}

/* Copies a line of one part, less the columns from `from` up to `to`, with its earnings moved up `lift`
 * levels. */
static void copy_outer(const CpLongBlocks *blocks, CpReal *copy, const CpReal *line, guint from, guint to,
                       const CpReal *lift)
{
    memcpy(copy, line, blocks->width * sizeof *copy);
    memset(copy + from, 0, (to - from) * sizeof *copy);
    CpReal *terms = copy + blocks->n_weights;
    for (int i = 0, last = (int)blocks->game->n_terms - 1; lift != NULL && i < last; i++)
        for (int j = last - 1; j >= i; j--)
            cp_real_addmul(&terms[j], &terms[j + 1], lift);
}

static CpLongBlock *stack(CpLongBlocks *blocks, const CpLongBlock *lower, const CpLongBlock *upper)
{
    gsize n = blocks->game->n_phases, n_down = blocks->game->n_down, width = blocks->width;
    CpLongBlock *block = block_new(blocks, lower->length + upper->length);
    block->lower = lower;
    block->upper = upper;
    CpReal lift = cp_real_from_wide(lower->length);
    g_autofree CpReal *inner = g_new0(CpReal, n * n + 1);
    for (gsize i = 0; i < n; i++) {
        gboolean falls = i < n_down;
        const CpReal *line = (falls ? lower : upper)->entries + i * width;
        guint from = falls ? n_down : 0, to = falls ? n : n_down;
        copy_outer(blocks, block->seam + i * width, line, from, to, falls ? NULL : &lift);
        memcpy(inner + i * n + from, line + from, (to - from) * sizeof *line);
    }
    if (!eliminate(blocks, inner, block->seam, n)) {
        block_free(block);
        return NULL;
    }
    /* The peeks follow the rising entries, and like them begin in the lower part. */
    for (gsize i = 0; i < 2 * n - n_down; i++) {
        gboolean falls = i < n_down;
        const CpReal *line = (falls ? upper : lower)->entries + i * width;
        guint from = falls ? 0 : n_down, to = falls ? n_down : n;
        copy_outer(blocks, block->entries + i * width, line, from, to, falls ? &lift : NULL);
        for (gsize j = from; j < to; j++)
            add_line(block->entries + i * width, &line[j], block->seam + j * width, width);
    }
    return block;
}

const CpLongBlock *cp_long_block(CpLongBlocks *blocks, CpLongRow *row, CpWide length,
                                 const CpControl *control)
{
    CpLongBlock *block = g_hash_table_lookup(row->blocks, &length);
    if (block != NULL)
        return block;
    if (length > 1) {
        /* The short part goes on top, so that a cut that moves a little leaves most blocks as they are. */
        CpWide lowest_bit = length & -length, top = lowest_bit == length ? length / 2 : lowest_bit;
        const CpLongBlock *lower = cp_long_block(blocks, row, length - top, control);
        const CpLongBlock *upper = lower != NULL ? cp_long_block(blocks, row, top, control) : NULL;
        if (upper != NULL && blocks->bytes < MAX_BYTES && !cp_control_stopped(control))
            block = stack(blocks, lower, upper);
    } else if (blocks->bytes < MAX_BYTES && !cp_control_stopped(control)) {
        block = level_new(blocks, row);
    }
    if (block != NULL)
        g_hash_table_insert(row->blocks, &block->length, block);
    return block;
}
