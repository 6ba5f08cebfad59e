/* The commands that a piece enables, as choices with their outcomes and earnings. */
#include <string.h>

#include "core/exchange/prism/language/spell.h"
#include "core/exchange/prism/space/cutter.h"
#include "core/exchange/table/rounding.h"

/* A combination of commands that move together. */
typedef struct {
    const CpPrismGroup *group;
    const char *numbers;
    GPtrArray *partials;
} Move;

static CpPrismPartial *partial_new(const CpPrismCutter *cutter, const CpPrismPartial *before)
{
    const guint count = cutter->space->program->n_variables + 1;
    CpPrismPartial *partial = g_malloc(sizeof *partial + count * (sizeof(slong) + 1));
    *partial = (CpPrismPartial){.values = (slong *)(partial + 1)};
    partial->is_assigned = (guint8 *)(partial->values + count);
    memcpy(partial->values, before != NULL ? before->values : cutter->scope.values, count * sizeof(slong));
    if (before != NULL)
        memcpy(partial->is_assigned, before->is_assigned, count);
    else
        memset(partial->is_assigned, FALSE, count);
    fmpq_init(partial->factor);
    fmpq_one(partial->factor);
    if (before != NULL) {
        fmpq_set(partial->factor, before->factor);
        partial->reset = before->reset;
        partial->symbols = before->symbols;
        partial->lone_symbol = before->lone_symbol;
    }
    return partial;
}

static void partial_free(gpointer data)
{
    CpPrismPartial *partial = data;
    fmpq_clear(partial->factor);
    g_free(partial);
}

static gboolean is_continuous(const CpPrismCutter *cutter)
{
    return cutter->space->program->file->type == CP_PRISM_CTMC;
}

static gboolean evaluate_weight(CpPrismCutter *cutter, fmpq_t weight, const CpPrismExpr *expr)
{
    CpPrismContext *context = cutter->context;
    const char *what = is_continuous(cutter) ? "rate" : "probability";
    cp_auto_linear(value);
    cp_prism_evaluate(&value, expr, &cutter->scope);
    if (context->failure.is_not_linear ||
        (cp_prism_ok(context) && !cp_prism_settle(&value, &cutter->scope))) {
        cp_prism_take_failure(context);
        cp_prism_fail(
            context, expr->place,
            "this %s depends on the counter %s at too many values; it may change only piecewise, as "
            "min(%s, 10) does",
            what, cutter->scope.counter_name, cutter->scope.counter_name);
    }
    if (fmpq_sgn(value.offset) < 0)
        cp_prism_fail(context, expr->place, "this %s is negative: %.60s", what,
                      cp_prism_keep(context, cp_fmpq_text(value.offset)));
    fmpq_swap(weight, value.offset);
    return cp_prism_ok(context);
}

static gboolean charge_outcome(CpPrismCutter *cutter, CpPrismPlace place, const fmpq_t probability,
                               guint n_pending)
{
    if (cutter->space->n_outcomes + n_pending > CP_PRISM_MAX_OUTCOMES)
        cp_prism_fail_limit(cutter->context, place, "outcomes of all actions together",
                            CP_PRISM_MAX_OUTCOMES);
    const flint_bitcnt_t bits = fmpq_height_bits(probability);
    if (bits > CP_PRISM_MAX_BITS)
        cp_prism_fail_limit(cutter->context, place, "bits in a number", CP_PRISM_MAX_BITS);
    return cp_prism_charge(cutter->context, place, 20 + 2 * cutter->space->program->n_variables + bits);
}

/* The weights of the branches. Constants that make one 0, or the sum not quite 1, hold only as they are. */
static gboolean weigh(CpPrismCutter *cutter, fmpq *weights, const CpPrismCommand *command)
{
    cp_auto_fmpq(sum);
    const GPtrArray *branches = command->branches;
    for (guint b = 0; b < branches->len && charge_outcome(cutter, command->place, sum, 0); b++) {
        const CpPrismExpr *weight = ((const CpPrismBranch *)branches->pdata[b])->probability;
        if (evaluate_weight(cutter, &weights[b], weight) && fmpq_is_zero(&weights[b]) &&
            !cp_prism_is_always_zero(weight, &cutter->scope))
            cp_prism_pin(weight);
        fmpq_add(sum, sum, &weights[b]);
    }
    if (is_continuous(cutter) || fmpq_is_one(sum) || !cp_prism_ok(cutter->context))
        return cp_prism_ok(cutter->context);
    if (!cp_sum_is_nearly_one(sum)) {
        cp_prism_fail(cutter->context, command->place, "these probabilities sum to %.60s, not 1; %s",
                      cp_prism_keep(cutter->context, cp_fmpq_text(sum)),
                      fmpq_cmp_ui(sum, 2) >= 0 ? "if they are rates, the model is a ctmc"
                                               : "write 1/3 for a third, or ctmc if they are rates");
        return FALSE;
    }
    cutter->piece->rounded = command;
    for (guint b = 0; b < branches->len; b++) {
        cp_prism_pin(((const CpPrismBranch *)branches->pdata[b])->probability);
        fmpq_div(&weights[b], &weights[b], sum);
    }
    return TRUE;
}

static void multiply(CpPrismCutter *cutter, CpPrismPartial *partial, const CpPrismExpr *expr,
                     const fmpq_t weight)
{
    if (!cp_prism_is_symbolic(expr)) {
        fmpq_mul(partial->factor, partial->factor, weight);
        return;
    }
    g_autoptr(GString) text = g_string_new(partial->symbols);
    g_string_append(text, partial->symbols != NULL ? "*" : "");
    cp_prism_spell(text, expr, CP_BINDS_AS_PRODUCT, FALSE, &cutter->scope);
    partial->lone_symbol = partial->symbols == NULL ? expr : NULL;
    partial->symbols = cp_prism_intern(cutter->context, text->str);
}

static GPtrArray *apply_command(CpPrismCutter *cutter, const GPtrArray *partials,
                                const CpPrismCommand *command)
{
    GPtrArray *results = g_ptr_array_new_with_free_func(partial_free);
    fmpq *weights = _fmpq_vec_init(command->branches->len);
    const guint n_branches = weigh(cutter, weights, command) ? command->branches->len : 0;
    for (guint b = 0; b < n_branches; b++) {
        const CpPrismBranch *branch = command->branches->pdata[b];
        for (guint i = 0; i < partials->len && cp_prism_ok(cutter->context) && !fmpq_is_zero(&weights[b]);
             i++) {
            CpPrismPartial *after = partial_new(cutter, partials->pdata[i]);
            g_ptr_array_add(results, after);
            multiply(cutter, after, branch->probability, &weights[b]);
            cp_prism_apply_branch(cutter, after, branch);
            charge_outcome(cutter, command->place, after->factor, results->len);
        }
    }
    _fmpq_vec_clear(weights, command->branches->len);
    return results;
}

static Move make_move(CpPrismCutter *cutter, const CpPrismGroup *group, const CpPrismCommand *const *commands,
                      guint n_commands)
{
    GPtrArray *partials = g_ptr_array_new_with_free_func(partial_free);
    g_ptr_array_add(partials, partial_new(cutter, NULL));
    g_autoptr(GString) numbers = g_string_new(NULL);
    for (guint i = 0; i < n_commands && cp_prism_ok(cutter->context); i++) {
        g_autoptr(GPtrArray) before = partials;
        partials = apply_command(cutter, before, commands[i]);
        cp_prism_append_integer(g_string_append_c(numbers, '_'), commands[i]->number);
    }
    cutter->space->n_outcomes += partials->len;
    return (Move){group, cp_prism_intern(cutter->context, numbers->str), partials};
}

static void move_clear(gpointer move)
{
    g_ptr_array_unref(((Move *)move)->partials);
}

/* For each party of the group its enabled commands; NULL if some party has none. */
static GPtrArray *enabled_commands(CpPrismCutter *cutter, const CpPrismGroup *group)
{
    g_autoptr(GPtrArray) parties = NULL;
    for (guint p = 0; p < group->parties->len; p++) {
        const GPtrArray *party = group->parties->pdata[p];
        GPtrArray *enabled = NULL;
        for (guint i = 0; i < party->len; i++) {
            if (!cp_prism_holds(((const CpPrismCommand *)party->pdata[i])->guard, &cutter->scope))
                continue;
            enabled = enabled != NULL ? enabled : g_ptr_array_new();
            g_ptr_array_add(enabled, party->pdata[i]);
        }
        if (enabled == NULL)
            return NULL;
        if (parties == NULL)
            parties = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
        g_ptr_array_add(parties, enabled);
    }
    return g_steal_pointer(&parties);
}

static void add_combinations(CpPrismCutter *cutter, GArray *moves, const CpPrismGroup *group,
                             const GPtrArray *parties)
{
    g_autofree guint *picks = g_new0(guint, parties->len);
    g_autofree const CpPrismCommand **commands = g_new0(const CpPrismCommand *, parties->len);
    guint carry = 0;
    while (carry < parties->len && cp_prism_ok(cutter->context)) {
        for (guint p = 0; p < parties->len; p++)
            commands[p] = ((const GPtrArray *)parties->pdata[p])->pdata[picks[p]];
        Move move = make_move(cutter, group, commands, parties->len);
        if (move.partials->len > 0)
            g_array_append_val(moves, move);
        else
            move_clear(&move);
        for (carry = 0; carry < parties->len; carry++) {
            if (++picks[carry] < ((const GPtrArray *)parties->pdata[carry])->len)
                break;
            picks[carry] = 0;
        }
    }
}

/* All guards come first, so that an update sees the piece as short as they leave it. */
static GArray *find_moves(CpPrismCutter *cutter)
{
    const GPtrArray *groups = cutter->space->program->groups;
    g_autoptr(GPtrArray) enabled = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) owners = g_ptr_array_new();
    for (guint g = 0; g < groups->len; g++) {
        const CpPrismGroup *group = groups->pdata[g];
        GPtrArray *parties = enabled_commands(cutter, group);
        if (parties != NULL) {
            g_ptr_array_add(enabled, parties);
            g_ptr_array_add(owners, (gpointer)group);
        }
    }
    GArray *moves = g_array_new(FALSE, FALSE, sizeof(Move));
    g_array_set_clear_func(moves, move_clear);
    for (guint g = 0; g < enabled->len; g++)
        add_combinations(cutter, moves, owners->pdata[g], enabled->pdata[g]);
    return moves;
}

static void spell_weight(CpPrismCutter *cutter, GString *out, const CpPrismPartial *partial, guint share,
                         CpPrismBinding binding)
{
    cp_auto_fmpq(factor);
    fmpq_set(factor, partial->factor);
    if (share > 1)
        fmpq_div_fmpz(factor, factor, &(fmpz){share});
    if (fmpq_is_one(factor) && partial->lone_symbol != NULL) {
        cp_prism_spell(out, partial->lone_symbol, binding, FALSE, &cutter->scope);
        return;
    }
    if (partial->symbols == NULL || !fmpq_is_one(factor))
        cp_prism_spell_number(out, factor, partial->symbols == NULL ? binding : CP_BINDS_AS_PRODUCT);
    if (partial->symbols != NULL)
        g_string_append_printf(out, "%s%s", fmpq_is_one(factor) ? "" : "*", partial->symbols);
}

static void add_outcomes(CpPrismCutter *cutter, CpPrismChoice *choice, const Move *move, guint share)
{
    const slong tick = cutter->space->is_timed ? cp_prism_tick(cutter, move->group) : 0;
    g_autoptr(GString) weight = g_string_new(NULL);
    for (guint i = 0; i < move->partials->len; i++) {
        CpPrismPartial *partial = move->partials->pdata[i];
        const slong step = partial->values[cutter->scope.counter] - tick;
        partial->values[cutter->scope.counter] = 0;
        spell_weight(cutter, g_string_truncate(weight, 0), partial, share, CP_BINDS_AS_SUM);
        choice->outcomes[choice->n_outcomes++] =
            (CpPrismOutcome){cp_prism_space_state(cutter->space, partial->values), step, partial->reset,
                             cp_prism_intern(cutter->context, weight->str)};
    }
}

/* A move among several earns its reward as often as it is the one taken: in a CTMC, at its rate. */
static void add_earning(CpPrismCutter *cutter, GString *total, guint reward, const Move *move, guint share)
{
    g_autoptr(GString) amount = g_string_new(NULL);
    if (move->group == NULL || !cp_prism_spell_earning(amount, cutter, reward, move->group))
        return;
    g_string_append(total, total->len > 0 ? " + " : "");
    if (!is_continuous(cutter)) {
        if (share > 1)
            g_string_append_printf(total, "(%s)/%u", amount->str, share);
        else
            g_string_append(total, amount->str);
        return;
    }
    for (guint i = 0; i < move->partials->len; i++) {
        g_string_append(total, i > 0 ? " + " : "");
        spell_weight(cutter, total, move->partials->pdata[i], 1, CP_BINDS_AS_PRODUCT);
        if (!g_str_equal(amount->str, "1"))
            g_string_append_printf(total, "*(%s)", amount->str);
    }
}

/* In a DTMC each move is as likely as any other, and in a CTMC they race. */
static void make_choice(CpPrismCutter *cutter, CpPrismChoice *choice, const Move *moves, guint n_moves)
{
    const guint share = is_continuous(cutter) ? 1 : n_moves, n_rewards = cutter->space->rewards->len;
    guint n_outcomes = 0;
    for (guint m = 0; m < n_moves; m++)
        n_outcomes += moves[m].partials->len;
    choice->name = n_moves > 1 ? "step" : moves->group != NULL ? moves->group->name : "stay";
    choice->numbers = n_moves > 1 ? "" : moves->numbers;
    choice->outcomes = cp_arena_array(cutter->space->arena, CpPrismOutcome, n_outcomes);
    choice->earnings = cp_arena_array(cutter->space->arena, const char *, n_rewards);
    for (guint m = 0; m < n_moves; m++)
        add_outcomes(cutter, choice, &moves[m], share);
    for (guint r = 0; r < n_rewards; r++) {
        g_autoptr(GString) total = g_string_new(NULL);
        for (guint m = 0; m < n_moves; m++)
            add_earning(cutter, total, r, &moves[m], share);
        choice->earnings[r] = total->len > 0 ? cp_prism_intern(cutter->context, total->str) : NULL;
    }
}

void cp_prism_find_choices(CpPrismCutter *cutter)
{
    g_autoptr(GArray) moves = find_moves(cutter);
    /* PRISM gives a deadlock a loop. */
    if (moves->len == 0 && cutter->space->is_timed)
        g_array_append_vals(moves, (Move[]){make_move(cutter, NULL, NULL, 0)}, 1);
    CpPrismPiece *piece = cutter->piece;
    const guint together = cutter->space->program->file->type == CP_PRISM_MDP ? 1 : moves->len;
    piece->choices = cp_arena_array(cutter->space->arena, CpPrismChoice, moves->len / MAX(together, 1));
    for (guint m = 0; m < moves->len && cp_prism_ok(cutter->context); m += together)
        make_choice(cutter, &piece->choices[piece->n_choices++], &g_array_index(moves, Move, m), together);
}
