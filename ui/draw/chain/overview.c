#include "ui/draw/chain/overview.h"

enum {
    PRECISION = 64
};

struct CpChainOverview {
    GArray *jumps;
    guint *first_jump; /* by column, and one past the last */
    guint most_jumps;
    gboolean has_ranges, has_gaps;
    guint8 *is_overshot; /* by column */
    GPtrArray *spreads;  /* columns that jump alike share them */
};

void cp_spread_init(CpSpread *spread)
{
    cp_value_init(&spread->least);
    cp_value_init(&spread->most);
    spread->count = 0;
}

void cp_spread_clear(CpSpread *spread)
{
    cp_value_clear(&spread->least);
    cp_value_clear(&spread->most);
}

static void spread_free(gpointer spread)
{
    cp_spread_clear(spread);
    g_free(spread);
}

/* Makes `end` the greater of the two for a positive sign, and else the lesser. */
static void push_out(CpValue *end, const CpValue *value, int sign)
{
    const CpValue *low = sign > 0 ? end : value, *high = sign > 0 ? value : end;
    if (cp_value_is_below(low, high) || cp_value_infinity(value) == sign) {
        cp_value_set(end, value);
    } else if (!cp_value_is_below(high, low) && cp_value_infinity(end) != sign &&
               !(cp_value_is_settled(end) && cp_value_is_settled(value))) {
        cp_auto_arb(ball);
        (sign > 0 ? arb_max : arb_min)(ball, end->ball, value->ball, PRECISION);
        cp_value_set_ball(end, ball);
    }
}

void cp_spread_take(CpSpread *spread, const CpValue *value)
{
    if (spread->count++ == 0) {
        cp_value_set(&spread->least, value);
        cp_value_set(&spread->most, value);
    } else {
        push_out(&spread->least, value, -1);
        push_out(&spread->most, value, 1);
    }
}

static CpSpread *spread_of(const CpJump *jump)
{
    return (CpSpread *)((const char *)jump->probability - offsetof(CpSpread, most));
}

const CpSpread *cp_jump_spread(const CpJump *jump)
{
    return cp_is_all_states(jump->from) ? spread_of(jump) : NULL;
}

static gboolean moves(const CpChain *chain, const guint8 *has_configuration, CpConfiguration from)
{
    return has_configuration[cp_chain_node(chain, from)] && cp_chain_has_jumps(chain, from);
}

static gboolean land_alike(const CpJump *a, const CpJump *b)
{
    return a->to.column == b->to.column && a->is_reset == b->is_reset;
}

/* The overview's jump that stands for one of the chain's, in the column that is being summed up. */
static CpJump *find_or_add(CpChainOverview *self, const CpChain *chain, const CpJump *jump)
{
    for (guint i = self->first_jump[jump->from.column]; i < self->jumps->len; i++)
        if (land_alike(&g_array_index(self->jumps, CpJump, i), jump))
            return &g_array_index(self->jumps, CpJump, i);
    CpSpread *spread = g_new(CpSpread, 1);
    cp_spread_init(spread);
    g_ptr_array_add(self->spreads, spread);
    const CpJump whole = {
        .from = {jump->from.column, CP_ALL_STATES},
        .to = {jump->to.column, cp_chain_is_sink(chain, jump->to.column) ? 0 : CP_ALL_STATES},
        .probability = &spread->most,
        .is_reset = jump->is_reset};
    g_array_append_val(self->jumps, whole);
    return &g_array_index(self->jumps, CpJump, self->jumps->len - 1);
}

static int compare_landings(gconstpointer first, gconstpointer second)
{
    const CpJump *a = first, *b = second;
    const int resets = a->is_reset - b->is_reset;
    return resets != 0 ? resets : (a->to.column > b->to.column) - (a->to.column < b->to.column);
}

static void take_row(CpChainOverview *self, const CpChain *chain, GArray *row)
{
    g_array_sort(row, compare_landings);
    const CpJump *jumps = (const CpJump *)row->data;
    cp_auto_value(sum);
    for (guint first = 0, end; first < row->len; first = end) {
        CpJump *whole = find_or_add(self, chain, &jumps[first]);
        cp_value_set(&sum, jumps[first].probability);
        whole->overshoots |= jumps[first].overshoots;
        for (end = first + 1; end < row->len && land_alike(&jumps[first], &jumps[end]); end++) {
            cp_value_add(&sum, jumps[end].probability, PRECISION);
            whole->overshoots |= jumps[end].overshoots;
        }
        cp_spread_take(spread_of(whole), &sum);
    }
}

static gboolean is_move(const CpChain *chain, const CpJump *jump)
{
    return !jump->is_reset && !cp_chain_is_sink(chain, jump->to.column) &&
           jump->to.column != jump->from.column;
}

/* Sets `nearest`, by CpJumpDirection, to where the column's shortest jumps land. */
static void find_nearest(guint *nearest, const CpChain *chain, const guint8 *has_configuration, guint column)
{
    g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(CpJump));
    for (CpConfiguration from = {column, 0}; from.phase < chain->n_phases; from.phase++) {
        if (!moves(chain, has_configuration, from))
            continue;
        cp_chain_list_jumps(row, chain, from);
        for (guint i = 0; i < row->len; i++) {
            const CpJump *jump = &g_array_index(row, CpJump, i);
            if (is_move(chain, jump) && jump->to.column > column)
                nearest[CP_JUMP_UP] = MIN(nearest[CP_JUMP_UP], jump->to.column);
            else if (is_move(chain, jump))
                nearest[CP_JUMP_DOWN] = MAX(nearest[CP_JUMP_DOWN], jump->to.column);
        }
    }
}

static void cut_short(GArray *row, const CpChain *chain, const guint *nearest)
{
    for (guint i = 0; i < row->len; i++) {
        CpJump *jump = &g_array_index(row, CpJump, i);
        const guint landing = nearest[jump->to.column > jump->from.column ? CP_JUMP_UP : CP_JUMP_DOWN];
        if (is_move(chain, jump) && jump->to.column != landing) {
            jump->to.column = landing;
            jump->overshoots = TRUE;
        }
    }
}

static void sum_up(CpChainOverview *self, const CpChain *chain, const guint8 *has_configuration, guint column)
{
    g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(CpJump));
    guint n_moving = 0, nearest[] = {[CP_JUMP_DOWN] = 0, [CP_JUMP_UP] = chain->n_columns};
    if (chain->overshoots != NULL)
        find_nearest(nearest, chain, has_configuration, column);
    for (CpConfiguration from = {column, 0}; from.phase < chain->n_phases; from.phase++) {
        if (!moves(chain, has_configuration, from))
            continue;
        cp_chain_list_jumps(row, chain, from);
        if (chain->overshoots != NULL)
            cut_short(row, chain, nearest);
        take_row(self, chain, row);
        n_moving++;
    }
    self->has_gaps |= n_moving > 0 && n_moving < chain->n_phases;
    cp_auto_value(zero);
    cp_auto_arb(nothing);
    cp_value_set_ball(&zero, nothing);
    for (guint i = self->first_jump[column]; i < self->jumps->len; i++) {
        const CpJump *jump = &g_array_index(self->jumps, CpJump, i);
        CpSpread *spread = spread_of(jump);
        if (jump->overshoots)
            self->is_overshot[jump->to.column] = TRUE;
        if (spread->count < n_moving)
            cp_spread_take(spread, &zero);
        self->has_ranges |= cp_value_is_below(&spread->least, &spread->most);
    }
}

static gboolean move_alike(const CpChain *chain, const guint8 *has_configuration, guint a, guint b)
{
    for (guint phase = 0; phase < chain->n_phases; phase++)
        if (moves(chain, has_configuration, (CpConfiguration){a, phase}) !=
            moves(chain, has_configuration, (CpConfiguration){b, phase}))
            return FALSE;
    return TRUE;
}

static void copy_column(CpChainOverview *self, const CpChain *chain, guint column, guint twin)
{
    for (guint i = self->first_jump[twin]; i < self->first_jump[twin + 1]; i++) {
        CpJump jump = g_array_index(self->jumps, CpJump, i);
        if (is_move(chain, &jump))
            jump.to.column =
                chain->columns[column].successor[jump.to.column > twin ? CP_JUMP_UP : CP_JUMP_DOWN];
        jump.from.column = column;
        g_array_append_val(self->jumps, jump);
    }
}

CpChainOverview *cp_chain_overview_new(const CpChain *chain, const guint8 *has_configuration,
                                       const CpControl *control, GError **error)
{
    CpChainOverview *self = g_new(CpChainOverview, 1);
    *self = (CpChainOverview){.jumps = g_array_new(FALSE, FALSE, sizeof(CpJump)),
                              .first_jump = g_new0(guint, chain->n_columns + 1),
                              .is_overshot = g_new0(guint8, chain->n_columns),
                              .spreads = g_ptr_array_new_with_free_func(spread_free)};
    /* Thousands of columns share a few dozen tables, which are added up only once. */
    const gboolean shares_tables = !chain->is_plain && chain->overshoots == NULL;
    g_autoptr(GHashTable) column_of_table = g_hash_table_new(NULL, NULL);
    for (guint column = 0; column < chain->n_columns; column++) {
        if (!cp_control_check(control, error)) {
            cp_chain_overview_free(self);
            return NULL;
        }
        gpointer table = GUINT_TO_POINTER(chain->columns[column].table), twin = NULL;
        if (shares_tables && g_hash_table_lookup_extended(column_of_table, table, NULL, &twin) &&
            move_alike(chain, has_configuration, column, GPOINTER_TO_UINT(twin)))
            copy_column(self, chain, column, GPOINTER_TO_UINT(twin));
        else
            sum_up(self, chain, has_configuration, column);
        self->first_jump[column + 1] = self->jumps->len;
        const guint n_jumps = self->jumps->len - self->first_jump[column];
        self->most_jumps = MAX(self->most_jumps, n_jumps);
        if (n_jumps > 0)
            g_hash_table_insert(column_of_table, table, GUINT_TO_POINTER(column));
    }
    return self;
}

void cp_chain_overview_free(CpChainOverview *overview)
{
    g_array_unref(overview->jumps);
    g_ptr_array_unref(overview->spreads);
    g_free(overview->first_jump);
    g_free(overview->is_overshot);
    g_free(overview);
}

void cp_chain_overview_add_jumps(GArray *jumps, const CpChainOverview *overview, guint column)
{
    const guint *first = &overview->first_jump[column];
    if (first[1] > first[0])
        g_array_append_vals(jumps, &g_array_index(overview->jumps, CpJump, first[0]), first[1] - first[0]);
}

gboolean cp_chain_overview_is_overshot(const CpChainOverview *overview, guint column)
{
    return overview->is_overshot[column];
}

gboolean cp_chain_overview_has_ranges(const CpChainOverview *overview)
{
    return overview->has_ranges;
}

gboolean cp_chain_overview_has_gaps(const CpChainOverview *overview)
{
    return overview->has_gaps;
}

guint cp_chain_overview_most_jumps(const CpChainOverview *overview)
{
    return overview->most_jumps;
}
