/* `action` lines become the rules of the states' actions. */
#include "core/model/compiler.h"

#include <string.h>

#include "core/document/folding.h"
#include "core/model/step.h"

enum {
    MOST_ACTIONS_SEARCHED = 8, /* one by one; with more, a state has a table */
    LINES_BETWEEN_REPORTS = 1 << 15,
    WORK_FOR_AN_OUTCOME = 20, /* what each that is written adds to the document's budget */
};

/* An array doubles at each power of two, so that no capacity need be kept. */
static gboolean is_full(guint count)
{
    return (count & (count - 1)) == 0;
}

static guint add_action(CpState *state, char *name)
{
    if (is_full(state->n_actions))
        state->actions = g_renew(CpAction, state->actions, MAX(2 * state->n_actions, 1));
    state->actions[state->n_actions++] = (CpAction){.name = name};
    if (state->n_actions <= MOST_ACTIONS_SEARCHED)
        return state->n_actions - 1;
    if (state->action_indices == NULL)
        state->action_indices = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = g_hash_table_size(state->action_indices); i < state->n_actions; i++)
        g_hash_table_insert(state->action_indices, state->actions[i].name, GUINT_TO_POINTER(i));
    return state->n_actions - 1;
}

/* The action of the line at hand, or its member of this index. */
static CpAction *action_of(CpState *state, GStringChunk *names, CpCompiler *compiler, CpActionFamily *family,
                           const fmpz_t index)
{
    const char *typed = compiler->place.line->action.name.text;
    g_autofree char *member = family != NULL ? cp_member_name(typed, index) : NULL;
    const char *name = member != NULL ? member : typed;
    if (family != NULL)
        compiler->calculator.work += strlen(name);
    guint found = cp_state_find_action(state, name);
    if (found == CP_NO_INDEX)
        found = add_action(state, g_string_chunk_insert_const(names, name));
    CpAction *action = &state->actions[found];
    if (family != NULL && action->family == NULL) {
        action->family = family->name;
        fmpz_set(action->index, index);
        g_array_append_val(family->actions, found);
    }
    return action;
}

static CpRule *add_rule(CpAction *action, CpArena *arena, CpCompiler *compiler)
{
    const CpLine *line = compiler->place.line;
    if (is_full(action->n_rules)) {
        CpRule *rules = cp_arena_array(arena, CpRule, MAX(2 * action->n_rules, 1));
        for (guint r = 0; r < action->n_rules; r++)
            rules[r] = action->rules[r];
        action->rules = rules;
    }
    CpRule *rule = &action->rules[action->n_rules++];
    CpCounterSpan guard = {0};
    cp_compiler_span(&guard, compiler, &line->action.guard);
    *rule = (CpRule){.line_id = line->id, .from = {*guard.from}, .has_end = guard.has_end, .to = {*guard.to}};
    if (fmpz_is_zero(rule->from))
        fmpz_set_ui(rule->from, cp_model_lowest(compiler->model));
    fmpq_init(rule->rate);
    fmpq_one(rule->rate);
    return rule;
}

static void compile_line(CpModelStorage *storage, CpCompiler *compiler, CpOutcomeMaker *maker)
{
    const CpLine *line = compiler->place.line;
    compiler->calculator.share += (guint64)WORK_FOR_AN_OUTCOME * line->action.n_outcomes;
    const guint state = cp_compiler_state(compiler, &line->action.state);
    if (state == CP_NO_INDEX)
        return;
    CpActionFamily *family =
        line->action.family.index.text != NULL ? cp_compiler_add_family(compiler, state) : NULL;
    if (compiler->skips_families && cp_action_has_family(line))
        return;
    g_auto(CpMembers) members;
    cp_members_init(&members, compiler, &line->action.family);
    while (cp_members_next(&members)) {
        CpAction *action =
            action_of(&storage->model.states[state], storage->action_names, compiler, family, members.value);
        cp_outcome_maker_fill(maker, add_rule(action, storage->arena, compiler), state);
    }
}

static int compare_rules(gconstpointer a, gconstpointer b, gpointer unused)
{
    const CpRule *one = a, *other = b;
    const int emptiness = cp_rule_is_empty(one) - cp_rule_is_empty(other);
    return emptiness != 0 ? emptiness : fmpz_cmp(one->from, other->from);
}

typedef struct {
    const CpAction *action;
    const CpRule *rule;
} Overlap;

/* Sorts the rules, and maps the line of each that overlaps an earlier one to an Overlap. */
static void order_rules(CpAction *action, GHashTable *overlaps)
{
    if (action->n_rules > 1)
        g_qsort_with_data(action->rules, (gint)action->n_rules, sizeof(CpRule), compare_rules, NULL);
    for (guint i = 1; i < action->n_rules && !cp_rule_is_empty(&action->rules[i]); i++) {
        const CpRule *before = &action->rules[i - 1], *rule = &action->rules[i];
        gpointer line = GUINT_TO_POINTER(rule->line_id);
        if ((!before->has_end || fmpz_cmp(before->to, rule->from) >= 0) &&
            !g_hash_table_contains(overlaps, line))
            g_hash_table_insert(overlaps, line, g_memdup2(&(Overlap){action, rule}, sizeof(Overlap)));
    }
}

static void check_overlaps(CpModel *model, CpCompiler *compiler)
{
    g_autoptr(GHashTable) overlaps = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (guint state = 0; state < model->n_states; state++)
        for (guint action = 0; action < model->states[state].n_actions; action++)
            order_rules(&model->states[state].actions[action], overlaps);
    while (g_hash_table_size(overlaps) > 0 && cp_compiler_next(compiler, CP_LINE_ACTION)) {
        const CpLine *line = compiler->place.line;
        const Overlap *overlap = g_hash_table_lookup(overlaps, GUINT_TO_POINTER(line->id));
        if (overlap == NULL)
            continue;
        g_autofree char *counter = cp_expression_of_integer(overlap->rule->from);
        cp_compiler_fail(compiler, &line->action.name,
                         "'%s' has two actions '%s' at counter %s: rename one, or give them guards that do "
                         "not overlap",
                         line->action.state.text, overlap->action->name, counter);
    }
}

void cp_compile_actions(CpModelStorage *storage, CpCompiler *compiler)
{
    CpModel *model = &storage->model;
    cp_compile_family_sizes(compiler);
    CpOutcomeMaker *maker = cp_outcome_maker_new(compiler, storage->arena);
    while (cp_compiler_next(compiler, CP_LINE_ACTION)) {
        if (compiler->place.number % LINES_BETWEEN_REPORTS == 0)
            cp_control_report(compiler->control, "Checking the document",
                              (double)compiler->place.number / cp_document_n_lines(model->document));
        compile_line(storage, compiler, maker);
    }
    cp_outcome_maker_finish(maker, model);
    check_overlaps(model, compiler);
}
