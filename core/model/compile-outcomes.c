/* The outcomes of an `action` line become those of a rule. */
#include "core/model/compiler.h"

#include <stdlib.h>

#include "core/document/limits.h"

enum {
    MOST_ENTRIES_SEARCHED = 24, /* one by one */
};

/* An outcome of the rule at hand, with all that equal it added in. */
typedef struct {
    CpOutcome outcome; /* its probability is the sum of the weights that are given */
    guint n_omitted;
} Entry;

typedef struct {
    fmpz_t value;
    guint index; /* in the order of first use */
} Reset;

struct CpOutcomeMaker {
    CpCompiler *compiler;
    CpArena *arena;
    GHashTable *resets; /* a set of Reset */
    GPtrArray *entries;
    GHashTable *seen; /* the same, as a set, once they are more than a few */
    fmpq_t sum;
    guint n_omitted;
    gboolean has_weights; /* none had a fault */
};

static guint entry_hash(gconstpointer data)
{
    const CpOutcome *outcome = data;
    return outcome->target * 0x9e3779b1U + outcome->reset * 0x85ebca6bU + (guint)outcome->update;
}

static gboolean entry_equal(gconstpointer a, gconstpointer b)
{
    const CpOutcome *one = a, *other = b;
    return one->target == other->target && one->update == other->update && one->reset == other->reset;
}

static guint reset_hash(gconstpointer data)
{
    return fmpz_fdiv_ui(((const Reset *)data)->value, 4294967291U);
}

static gboolean reset_equal(gconstpointer a, gconstpointer b)
{
    return fmpz_equal(((const Reset *)a)->value, ((const Reset *)b)->value);
}

CpOutcomeMaker *cp_outcome_maker_new(CpCompiler *compiler, CpArena *arena)
{
    CpOutcomeMaker *maker = g_new0(CpOutcomeMaker, 1);
    maker->compiler = compiler;
    maker->arena = arena;
    maker->resets = g_hash_table_new_full(reset_hash, reset_equal, g_free, NULL);
    maker->entries = g_ptr_array_new_with_free_func(g_free);
    maker->seen = g_hash_table_new(entry_hash, entry_equal);
    fmpq_init(maker->sum);
    return maker;
}

static guint compile_reset(CpOutcomeMaker *maker, const CpField *field)
{
    const CpModel *model = maker->compiler->model;
    Reset key = {.index = g_hash_table_size(maker->resets)};
    cp_compiler_counter(key.value, maker->compiler, field);
    if (fmpz_sgn(key.value) < 0)
        fmpz_zero(key.value);
    if (model->is_bounded && fmpz_cmp(key.value, model->bound) > 0)
        fmpz_set(key.value, model->bound);
    const Reset *known = g_hash_table_lookup(maker->resets, &key);
    if (known == NULL) {
        g_hash_table_add(maker->resets, g_memdup2(&key, sizeof key));
        return key.index;
    }
    fmpz_clear(key.value);
    return known->index;
}

static void compile_update(CpOutcome *outcome, CpOutcomeMaker *maker, const CpField *field, gboolean is_reset)
{
    outcome->update = 0;
    outcome->reset = is_reset ? compile_reset(maker, field) : CP_NO_INDEX;
    cp_auto_fmpz(update);
    if (is_reset || field->text == NULL || !cp_compiler_integer(update, maker->compiler, field, "an update"))
        return;
    if (fmpz_cmp_si(update, -CP_MAX_UPDATE) >= 0 && fmpz_cmp_si(update, CP_MAX_UPDATE) <= 0)
        outcome->update = (int)fmpz_get_si(update);
    else
        cp_compiler_fail(maker->compiler, field, "this update is past the limit of %d either way",
                         CP_MAX_UPDATE);
}

static Entry *find_entry(CpOutcomeMaker *maker, const CpOutcome *move)
{
    const GPtrArray *entries = maker->entries;
    if (entries->len <= MOST_ENTRIES_SEARCHED) {
        for (guint i = 0; i < entries->len; i++)
            if (entry_equal(entries->pdata[i], move))
                return entries->pdata[i];
        return NULL;
    }
    for (guint i = g_hash_table_size(maker->seen); i < entries->len; i++)
        g_hash_table_add(maker->seen, entries->pdata[i]);
    return g_hash_table_lookup(maker->seen, move);
}

/* `weight` is NULL where it is omitted. */
static void add_entry(CpOutcomeMaker *maker, const CpOutcome *move, const fmpq *weight)
{
    Entry *entry = find_entry(maker, move);
    if (entry == NULL) {
        entry = g_new(Entry, 1);
        *entry = (Entry){.outcome = *move};
        fmpq_init(entry->outcome.probability);
        g_ptr_array_add(maker->entries, entry);
    }
    if (weight != NULL)
        fmpq_add(entry->outcome.probability, entry->outcome.probability, weight);
    else
        entry->n_omitted++;
}

static gboolean compile_weight(fmpq_t weight, CpCompiler *compiler, const CpOutcomeSyntax *syntax)
{
    const gboolean is_rate = compiler->model->is_continuous;
    if (syntax->probability.text != NULL)
        return cp_compiler_weight(weight, compiler, &syntax->probability, is_rate ? "rate" : "probability");
    return !is_rate ||
           cp_compiler_fail(compiler, &syntax->target,
                            "in continuous time every outcome needs a rate: write one, as in '1: %s'",
                            syntax->target.text);
}

/* `move` holds the update of the whole action. */
static void compile_outcome(CpOutcomeMaker *maker, const CpOutcomeSyntax *syntax, CpOutcome move)
{
    CpCompiler *compiler = maker->compiler;
    const gboolean is_omitted = syntax->probability.text == NULL;
    gboolean has_own_update = syntax->update.text != NULL, weight_varies = TRUE;
    move.target = cp_compiler_state(compiler, &syntax->target);
    if (has_own_update && compiler->place.line->action.update.text != NULL)
        has_own_update =
            cp_compiler_fail(compiler, &syntax->update,
                             "an update stands on the action or on its outcomes, not both: remove one");
    cp_auto_fmpq(weight);
    const guint failures = compiler->n_failures;
    g_auto(CpMembers) members;
    cp_members_init(&members, compiler, &syntax->family);
    while (cp_members_next(&members)) {
        if (weight_varies)
            maker->has_weights &= compile_weight(weight, compiler, syntax);
        weight_varies = members.index.n_uses > 0;
        maker->n_omitted += is_omitted;
        maker->has_weights &= cp_compiler_add(maker->sum, compiler, weight, &syntax->probability);
        const gboolean counts = is_omitted || !fmpq_is_zero(weight);
        if (has_own_update)
            compile_update(&move, maker, &syntax->update, syntax->is_reset);
        if (counts && move.target != CP_NO_INDEX && !compiler->has_stopped)
            add_entry(maker, &move, is_omitted ? NULL : weight);
    }
    /* A family that broke off has an incomplete sum. */
    maker->has_weights &= members.index.name == NULL || compiler->n_failures == failures;
}

static void share_what_is_left(CpOutcomeMaker *maker)
{
    CpCompiler *compiler = maker->compiler;
    cp_auto_fmpq(share);
    cp_auto_fmpq(shares);
    cp_compiler_share(share, compiler, maker->sum, maker->n_omitted, &compiler->place.line->action.name);
    for (guint i = 0; maker->n_omitted > 0 && i < maker->entries->len; i++) {
        Entry *entry = g_ptr_array_index(maker->entries, i);
        fmpq_mul_ui(shares, share, entry->n_omitted);
        fmpq_add(entry->outcome.probability, entry->outcome.probability, shares);
    }
}

static void divide_rates(CpOutcomeMaker *maker, CpRule *rule, guint state)
{
    rule->is_idle = fmpq_is_zero(maker->sum);
    if (rule->is_idle) {
        add_entry(maker, &(CpOutcome){.target = state, .reset = CP_NO_INDEX}, rule->rate);
        return;
    }
    fmpq_set(rule->rate, maker->sum);
    for (guint i = 0; i < maker->entries->len && cp_compiler_spend(maker->compiler, 0); i++) {
        Entry *entry = g_ptr_array_index(maker->entries, i);
        fmpq_div(entry->outcome.probability, entry->outcome.probability, rule->rate);
        cp_calculator_charge(&maker->compiler->calculator, entry->outcome.probability);
    }
}

void cp_outcome_maker_fill(CpOutcomeMaker *maker, CpRule *rule, guint state)
{
    const CpLine *line = maker->compiler->place.line;
    fmpq_zero(maker->sum);
    maker->n_omitted = 0;
    maker->has_weights = TRUE;
    CpOutcome move = {0};
    compile_update(&move, maker, &line->action.update, line->action.is_reset);
    for (guint i = 0; i < line->action.n_outcomes; i++)
        compile_outcome(maker, &line->action.outcomes[i], move);
    if (maker->has_weights && maker->compiler->model->is_continuous)
        divide_rates(maker, rule, state);
    else if (maker->has_weights)
        share_what_is_left(maker);

    rule->outcomes = cp_arena_array(maker->arena, CpOutcome, maker->entries->len);
    for (guint i = 0; i < maker->entries->len; i++) {
        Entry *entry = g_ptr_array_index(maker->entries, i);
        if (fmpq_is_zero(entry->outcome.probability))
            fmpq_clear(entry->outcome.probability);
        else
            rule->outcomes[rule->n_outcomes++] = entry->outcome;
    }
    if (g_hash_table_size(maker->seen) > 0)
        g_hash_table_remove_all(maker->seen);
    g_ptr_array_set_size(maker->entries, 0);
}

static void foreach_reset(CpModel *model, guint *ranks, void (*visit)(CpOutcome *, guint *))
{
    cp_for_rules (rule, model)
        for (guint i = 0; i < rule->n_outcomes; i++)
            if (rule->outcomes[i].reset != CP_NO_INDEX)
                visit(&rule->outcomes[i], &ranks[rule->outcomes[i].reset]);
}

static void mark_used(CpOutcome *outcome, guint *rank)
{
    *rank = TRUE;
}

static void renumber(CpOutcome *outcome, guint *rank) /* NOLINT(readability-non-const-parameter) */
{
    outcome->reset = *rank;
}

static int compare_resets(gconstpointer a, gconstpointer b)
{
    return fmpz_cmp(((const Reset *)a)->value, ((const Reset *)b)->value);
}

/* Leaves out the values that only outcomes of probability 0 would set. */
static void list_resets(CpModel *model, GHashTable *resets)
{
    const guint count = g_hash_table_size(resets);
    g_autofree guint *ranks = g_new0(guint, count);
    foreach_reset(model, ranks, mark_used);
    model->reset_values = g_new(fmpz, count);
    /* In the order of first use they mostly rise already, which is quick to sort. */
    g_autofree Reset *sorted = g_new(Reset, count);
    GHashTableIter known;
    g_hash_table_iter_init(&known, resets);
    for (gpointer reset; g_hash_table_iter_next(&known, &reset, NULL);)
        sorted[((const Reset *)reset)->index] = *(const Reset *)reset;
    qsort(sorted, count, sizeof *sorted, compare_resets);
    for (Reset *reset = sorted; reset < sorted + count; reset++) {
        if (ranks[reset->index]) {
            ranks[reset->index] = model->n_reset_values;
            fmpz_init_set(model->reset_values + model->n_reset_values++, reset->value);
        }
        fmpz_clear(reset->value);
    }
    foreach_reset(model, ranks, renumber);
}

void cp_outcome_maker_finish(CpOutcomeMaker *maker, CpModel *model)
{
    if (g_hash_table_size(maker->resets) > 0)
        list_resets(model, maker->resets);
    g_hash_table_unref(maker->resets);
    g_hash_table_unref(maker->seen);
    g_ptr_array_unref(maker->entries);
    fmpq_clear(maker->sum);
    g_free(maker);
}
