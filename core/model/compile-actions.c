/* `action` lines become the rules of the states' actions. */
#include "core/model/compiler.h"

#include <string.h>

#include "core/document/limits.h"
#include "core/model/choices.h"

typedef struct {
    guint state;
    const char *name;
    guint index;
} ActionKey;

static guint action_key_hash(gconstpointer data)
{
    const ActionKey *key = data;
    return g_str_hash(key->name) ^ (key->state * 0x9e3779b1U);
}

static gboolean action_key_equal(gconstpointer a, gconstpointer b)
{
    const ActionKey *one = a, *other = b;
    return one->state == other->state && strcmp(one->name, other->name) == 0;
}

guint cp_compiler_find_action(const CpCompiler *compiler, guint state, const char *name)
{
    const ActionKey *key = g_hash_table_lookup(compiler->action_indices, &(ActionKey){state, name, 0});
    return key != NULL ? key->index : CP_NO_INDEX;
}

/* Makes room for one more element, doubling at each power of two so that no capacity need be kept. */
static gpointer grow(gpointer array, guint count, gsize size)
{
    return (count & (count - 1)) == 0 ? g_realloc_n(array, MAX(2 * count, 1), size) : array;
}

static CpRule *add_rule(CpModel *model, CpCompiler *compiler, guint state, const char *name)
{
    CpState *owner = &model->states[state];
    guint index = cp_compiler_find_action(compiler, state, name);
    if (index == CP_NO_INDEX) {
        owner->actions = grow(owner->actions, owner->n_actions, sizeof(CpAction));
        index = owner->n_actions++;
        owner->actions[index] = (CpAction){.name = g_strdup(name)};
        const ActionKey key = {state, name, index};
        g_hash_table_add(compiler->action_indices, g_memdup2(&key, sizeof key));
    }
    CpAction *action = &owner->actions[index];
    action->rules = grow(action->rules, action->n_rules, sizeof(CpRule));
    CpRule *rule = &action->rules[action->n_rules++];
    *rule = (CpRule){.line_id = compiler->place.line->id};
    fmpz_init_set_ui(rule->from, 1);
    fmpz_init(rule->to);
    fmpq_init(rule->rate);
    fmpq_one(rule->rate);
    return rule;
}

static void compile_guard(CpRule *rule, CpCompiler *compiler, const CpRangeSyntax *guard)
{
    if (guard->from.text == NULL)
        return;
    if (!cp_compiler_range(rule->from, rule->to, &rule->has_end, compiler, guard)) {
        rule->has_end = TRUE;
        fmpz_zero(rule->from);
        fmpz_zero(rule->to);
    }
    cp_auto_fmpz(width);
    fmpz_sub(width, rule->to, rule->from);
    if (rule->has_end && fmpz_cmp_si(width, -1) < 0)
        cp_compiler_warn(compiler, &guard->from, "this guard runs backwards, so it admits no counter value");
    if (fmpz_sgn(rule->from) <= 0)
        fmpz_one(rule->from);
}

static int compile_update(CpCompiler *compiler, const CpField *field)
{
    cp_auto_fmpz(update);
    if (field->text == NULL || !cp_compiler_integer(update, compiler, field, "an update"))
        return 0;
    if (fmpz_cmp_si(update, -CP_MAX_UPDATE) >= 0 && fmpz_cmp_si(update, CP_MAX_UPDATE) <= 0)
        return (int)fmpz_get_si(update);
    cp_compiler_fail(compiler, field, "this update is past the limit of %d either way", CP_MAX_UPDATE);
    return 0;
}

/* `seen` maps each target and update of the rule so far to its outcome. */
static void add_outcome(CpRule *rule, GHashTable *seen, guint target, int update, const fmpq_t probability)
{
    G_STATIC_ASSERT((gint64)CP_MAX_STATES * (2 * CP_MAX_UPDATE + 1) <= G_MAXUINT);
    const guint key = target * (2 * CP_MAX_UPDATE + 1) + (guint)(update + CP_MAX_UPDATE);
    CpOutcome *outcome = g_hash_table_lookup(seen, GUINT_TO_POINTER(key));
    if (outcome == NULL) {
        outcome = &rule->outcomes[rule->n_outcomes++];
        *outcome = (CpOutcome){.target = target, .update = update, .reset = CP_NO_INDEX};
        fmpq_init(outcome->probability);
        g_hash_table_insert(seen, GUINT_TO_POINTER(key), outcome);
    }
    fmpq_add(outcome->probability, outcome->probability, probability);
}

static void compile_outcomes(CpRule *rule, CpCompiler *compiler, GHashTable *seen)
{
    const CpLine *line = compiler->place.line;
    const guint count = line->action.n_outcomes;
    const int shared_update = compile_update(compiler, &line->action.update);
    fmpq *probabilities = _fmpq_vec_init(count);
    cp_compiler_distribution(probabilities, compiler, &line->action.outcomes->probability,
                             sizeof(CpOutcomeSyntax), count, &line->action.name);
    rule->outcomes = g_new(CpOutcome, count);
    for (guint i = 0; i < count; i++) {
        const CpOutcomeSyntax *outcome = &line->action.outcomes[i];
        const guint target = cp_compiler_state(compiler, &outcome->target);
        int update = shared_update;
        if (outcome->update.text != NULL && line->action.update.text != NULL)
            cp_compiler_fail(compiler, &outcome->update,
                             "an update stands on the action or on its outcomes, not both: remove one");
        else if (outcome->update.text != NULL)
            update = compile_update(compiler, &outcome->update);
        if (target != CP_NO_INDEX && !compiler->has_stopped && fmpq_sgn(probabilities + i) > 0)
            add_outcome(rule, seen, target, update, probabilities + i);
    }
    g_hash_table_remove_all(seen);
    _fmpq_vec_clear(probabilities, count);
}

static int compare_rules(gconstpointer a, gconstpointer b, gpointer unused)
{
    const CpRule *one = a, *other = b;
    const int emptiness = cp_rule_is_empty(one) - cp_rule_is_empty(other);
    return emptiness != 0 ? emptiness : fmpz_cmp(one->from, other->from);
}

/* Sorts the rules, and maps the line of each that overlaps an earlier one to that rule. */
static void order_rules(CpAction *action, GHashTable *overlaps)
{
    g_qsort_with_data(action->rules, (gint)action->n_rules, sizeof(CpRule), compare_rules, NULL);
    for (guint i = 1; i < action->n_rules && !cp_rule_is_empty(&action->rules[i]); i++) {
        CpRule *before = &action->rules[i - 1], *rule = &action->rules[i];
        if (!before->has_end || fmpz_cmp(before->to, rule->from) >= 0)
            g_hash_table_insert(overlaps, GUINT_TO_POINTER(rule->line_id), rule);
    }
}

static void check_overlaps(CpModel *model, CpCompiler *compiler)
{
    g_autoptr(GHashTable) overlaps = g_hash_table_new(NULL, NULL);
    for (guint state = 0; state < model->n_states; state++)
        for (guint action = 0; action < model->states[state].n_actions; action++)
            order_rules(&model->states[state].actions[action], overlaps);
    while (g_hash_table_size(overlaps) > 0 && cp_compiler_next(compiler, CP_LINE_ACTION)) {
        const CpLine *line = compiler->place.line;
        const CpRule *rule = g_hash_table_lookup(overlaps, GUINT_TO_POINTER(line->id));
        if (rule == NULL)
            continue;
        g_autofree char *counter = cp_expression_of_integer(rule->from);
        cp_compiler_fail(compiler, &line->action.name,
                         "'%s' has two actions '%s' at counter %s: rename one, or give them guards that do "
                         "not overlap",
                         line->action.state.text, line->action.name.text, counter);
    }
}

void cp_compile_actions(CpModel *model, CpCompiler *compiler)
{
    compiler->action_indices = g_hash_table_new_full(action_key_hash, action_key_equal, g_free, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    while (cp_compiler_next(compiler, CP_LINE_ACTION)) {
        const CpLine *line = compiler->place.line;
        const guint state = cp_compiler_state(compiler, &line->action.state);
        if (state == CP_NO_INDEX)
            continue;
        CpRule *rule = add_rule(model, compiler, state, line->action.name.text);
        compile_guard(rule, compiler, &line->action.guard);
        compile_outcomes(rule, compiler, seen);
    }
    check_overlaps(model, compiler);
}
