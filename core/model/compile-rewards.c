/* The `reward` lines of one name become the terms of a reward. */
#include "core/model/compiler.h"

#include <string.h>

#include "core/model/choices.h"
#include "core/model/step.h"

/* The steps that one term applies to. */
typedef struct {
    guint state, action;
} Scope;

static CpRewardSource *source_new(void)
{
    CpRewardSource *source = g_new0(CpRewardSource, 1);
    source->terms = g_array_new(FALSE, FALSE, sizeof(CpRewardTerm));
    g_array_set_clear_func(source->terms, (GDestroyNotify)cp_reward_term_clear);
    source->places = g_array_new(FALSE, FALSE, sizeof(CpPlace));
    return source;
}

static void source_free(gpointer data)
{
    CpRewardSource *source = data;
    cp_reward_unref(source->reward);
    g_array_unref(source->terms);
    g_array_unref(source->places);
    g_free(source);
}

static void add_scope(GArray *scopes, guint state, guint action)
{
    const Scope scope = {state, action};
    g_array_append_val(scopes, scope);
}

static int compare_scopes(gconstpointer a, gconstpointer b)
{
    const Scope *one = a, *other = b;
    if (one->state != other->state)
        return one->state < other->state ? -1 : 1;
    return (one->action > other->action) - (one->action < other->action);
}

/* A line pays once for a step, however often it names it. */
static void drop_repeats(GArray *scopes)
{
    g_array_sort(scopes, compare_scopes);
    Scope *list = (Scope *)scopes->data;
    guint kept = 0;
    for (guint i = 0; i < scopes->len; i++)
        if (kept == 0 || compare_scopes(&list[kept - 1], &list[i]) != 0)
            list[kept++] = list[i];
    g_array_set_size(scopes, kept);
}

/* Gives whether the state has an action or a family of that name. With no `item`, adds all its actions. */
static gboolean add_actions(GArray *scopes, CpCompiler *compiler, guint state, const CpActionSyntax *item)
{
    if (item == NULL) {
        for (guint action = 0; action < compiler->model->states[state].n_actions; action++)
            add_scope(scopes, state, action);
        return TRUE;
    }
    const guint action = cp_compiler_find_action(compiler, state, &item->action, &item->member);
    if (action != CP_NO_INDEX)
        add_scope(scopes, state, action);
    const CpActionFamily *family = cp_compiler_find_family(compiler, state, item->action.text);
    for (guint i = 0; family != NULL && i < family->actions->len; i++)
        add_scope(scopes, state, g_array_index(family->actions, guint, i));
    return action != CP_NO_INDEX || family != NULL;
}

static void add_item(GArray *scopes, CpCompiler *compiler, const GArray *states, const CpActionSyntax *item)
{
    const guint failures = compiler->n_failures, before = scopes->len;
    const guint n_states = states->len > 0 ? states->len : compiler->model->n_states;
    gboolean is_known = item == NULL;
    for (guint i = 0; i < n_states && compiler->n_failures == failures; i++)
        is_known |=
            add_actions(scopes, compiler, states->len > 0 ? g_array_index(states, Scope, i).state : i, item);
    cp_compiler_spend(compiler, (guint64)n_states + 4 * (guint64)(scopes->len - before));
    if (!is_known && compiler->n_failures == failures && !compiler->skips_families)
        cp_compiler_fail(compiler, &item->action, "no state%s has an action '%s': check the spelling",
                         states->len > 0 ? " after 'in'" : "", item->action.text);
}

static GArray *list_scopes(CpCompiler *compiler, const CpRewardSyntax *syntax)
{
    g_autoptr(GArray) states = g_array_new(FALSE, FALSE, sizeof(Scope));
    for (guint i = 0; i < syntax->n_states; i++) {
        const guint state = cp_compiler_state(compiler, &syntax->states[i]);
        if (state != CP_NO_INDEX)
            add_scope(states, state, CP_NO_INDEX);
    }
    if (states->len < syntax->n_states)
        return g_array_set_size(g_steal_pointer(&states), 0);
    drop_repeats(states);
    if (!syntax->has_by) {
        if (states->len == 0)
            add_scope(states, CP_NO_INDEX, CP_NO_INDEX);
        return g_steal_pointer(&states);
    }
    GArray *scopes = g_array_new(FALSE, FALSE, sizeof(Scope));
    for (guint i = 0; i < MAX(syntax->n_actions, 1) && !compiler->has_stopped; i++)
        add_item(scopes, compiler, states, syntax->n_actions > 0 ? &syntax->actions[i] : NULL);
    drop_repeats(scopes);
    return scopes;
}

/* An idle rule is chosen once, but the loop that stands for it over and over. */
static void check_once(CpCompiler *compiler, const CpRewardTerm *term, const CpAction *action)
{
    if (!compiler->model->is_continuous || !cp_compiler_spend(compiler, action->n_rules))
        return;
    for (const CpRule *rule = action->rules; rule < action->rules + action->n_rules; rule++) {
        const fmpz *first = fmpz_cmp(rule->from, term->span.from) > 0 ? rule->from : term->span.from;
        if (rule->is_idle && cp_span_holds(&term->span, first) && cp_action_rule_at(action, first) == rule &&
            !cp_model_is_past_top(compiler->model, first)) {
            cp_compiler_fail(compiler, &compiler->place.line->reward.once,
                             "the rates of '%s' are all 0, and 'once' cannot pay for such an action: give it "
                             "a positive rate",
                             action->name);
            return;
        }
    }
}

/* Works out the range and the amount with the action's index in scope. Gives whether they use it. */
static gboolean evaluate(CpRewardTerm *term, CpCompiler *compiler, guint state, const CpAction *action)
{
    const CpRewardSyntax *syntax = &compiler->place.line->reward;
    const gboolean is_member = syntax->n_actions > 0 && action != NULL && action->family != NULL;
    const GPtrArray *names =
        is_member ? cp_compiler_find_family(compiler, state, action->family)->index_names : NULL;
    const guint n_names = names != NULL ? names->len : 0;
    g_autofree CpIndex *indices = g_new(CpIndex, n_names);
    for (guint i = 0; i < n_names; i++) {
        indices[i] = (CpIndex){g_ptr_array_index(names, i), action->index, 0, compiler->calculator.index};
        compiler->calculator.index = &indices[i];
    }
    cp_compiler_span(&term->span, compiler, &syntax->range);
    cp_compiler_polynomial(term->amount, compiler, &syntax->amount);
    compiler->calculator.index = NULL;
    compiler->calculator.work += n_names + syntax->amount.end - syntax->amount.start;
    gboolean uses_index = FALSE;
    for (guint i = 0; i < n_names; i++)
        uses_index |= indices[i].n_uses > 0;
    return uses_index;
}

static void add_term(CpRewardSource *source, CpCompiler *compiler, const CpRewardTerm *term)
{
    CpRewardTerm copy = *term;
    cp_span_init(&copy.span, term->span.from, term->span.has_end ? term->span.to : NULL);
    fmpq_poly_init(copy.amount);
    fmpq_poly_set(copy.amount, term->amount);
    g_array_append_val(source->terms, copy);
    g_array_append_val(source->places, compiler->place);
    /* Copies of long numbers take memory. */
    compiler->calculator.work +=
        fmpz_size(copy.amount->den) +
        copy.amount->length * _fmpz_vec_max_limbs(copy.amount->coeffs, copy.amount->length);
}

static void add_terms(CpRewardSource *source, CpCompiler *compiler, const GArray *scopes)
{
    const guint failures = compiler->n_failures;
    g_auto(CpRewardTerm) term;
    cp_reward_term_init(&term);
    term.is_once = compiler->place.line->reward.once.text != NULL;
    const char *family = NULL;
    gboolean is_stale = TRUE;
    for (guint i = 0; i < scopes->len && compiler->n_failures == failures && cp_compiler_spend(compiler, 1);
         i++) {
        term.state = g_array_index(scopes, Scope, i).state;
        term.action = g_array_index(scopes, Scope, i).action;
        const CpAction *action =
            term.action != CP_NO_INDEX ? &compiler->model->states[term.state].actions[term.action] : NULL;
        if (is_stale || (action != NULL && action->family != family))
            is_stale = evaluate(&term, compiler, term.state, action);
        family = action != NULL ? action->family : NULL;
        if (fmpq_poly_is_zero(term.amount) || !cp_span_holds(&term.span, term.span.from))
            continue;
        if (term.is_once && action != NULL)
            check_once(compiler, &term, action);
        add_term(source, compiler, &term);
    }
}

static void compile_line(CpRewardSource *source, CpCompiler *compiler, guint *room)
{
    const CpRewardSyntax *syntax = &compiler->place.line->reward;
    if (strcmp(syntax->name.text, "time") == 0) {
        cp_compiler_fail(compiler, &syntax->name,
                         "the reward 'time' is built in, and is 1 everywhere: give this one another name");
        return;
    }
    if (syntax->once.text != NULL && !syntax->has_by) {
        cp_compiler_fail(compiler, &syntax->once, "'once' pays for choosing an action: say which, with 'by'");
        return;
    }
    g_autoptr(GArray) scopes = list_scopes(compiler, syntax);
    if (scopes->len > *room) {
        cp_compiler_fail(compiler, &syntax->name,
                         "the rewards are past the limit of 2*10^6 terms (the states or actions that each "
                         "line pays), or in a "
                         "larger file two for each of its lines");
        return;
    }
    *room -= scopes->len;
    add_terms(source, compiler, scopes);
}

static CpRewardSource *time_source(void)
{
    CpRewardSource *source = source_new();
    g_auto(CpRewardTerm) term;
    cp_reward_term_init(&term);
    fmpq_poly_one(term.amount);
    source->reward = cp_reward_new("time", &term, 1);
    return source;
}

void cp_compile_rewards(CpModel *model, CpCompiler *compiler)
{
    compiler->rewards = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, source_free);
    g_hash_table_insert(compiler->rewards, "time", time_source());
    const char *asked = compiler->asked != NULL ? compiler->asked->question.reward.text : NULL;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    /* The reward that is asked about has room of its own. */
    const guint room = MAX(CP_MAX_REWARD_TERMS, 2 * cp_document_n_lines(model->document));
    guint rooms[] = {room, room};
    while (cp_compiler_next(compiler, CP_LINE_REWARD)) {
        const char *name = compiler->place.line->reward.name.text;
        CpRewardSource *source = g_hash_table_lookup(compiler->rewards, name);
        if (source == NULL) {
            source = source_new();
            g_hash_table_insert(compiler->rewards, (gpointer)name, source);
            g_ptr_array_add(names, (gpointer)name);
        }
        const gboolean is_asked = g_strcmp0(name, asked) == 0;
        compiler->severity = is_asked ? CP_FAULT_ERROR : CP_FAULT_QUESTION;
        compiler->is_quiet = !is_asked;
        compiler->first_fault = source->fault;
        compile_line(source, compiler, &rooms[is_asked]);
        source->fault = compiler->first_fault;
    }
    compiler->severity = CP_FAULT_ERROR;
    compiler->is_quiet = FALSE;

    model->rewards = g_new(CpReward *, names->len);
    for (guint i = 0; i < names->len; i++) {
        const char *name = g_ptr_array_index(names, i);
        CpRewardSource *source = g_hash_table_lookup(compiler->rewards, name);
        source->reward = cp_reward_new(name, (const CpRewardTerm *)source->terms->data,
                                       compiler->has_stopped ? 0 : source->terms->len);
        if (source->fault == NULL)
            model->rewards[model->n_rewards++] = cp_reward_ref(source->reward);
    }
}
