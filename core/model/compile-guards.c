/* What the guards amount to: where the rules change, where a state has a choice, and where it is stuck. */
#include "core/model/compiler.h"

#include "core/model/step.h"

/* From this counter value on, a state offers one action more or one fewer. */
typedef struct {
    fmpz_t counter;
    int change;
} Event;

static int compare_events(gconstpointer a, gconstpointer b)
{
    return fmpz_cmp(((const Event *)a)->counter, ((const Event *)b)->counter);
}

static void event_clear(gpointer event)
{
    fmpz_clear(((Event *)event)->counter);
}

static void add_event(GArray *events, const CpModel *model, const fmpz_t counter, guint shift, int change)
{
    Event event = {.change = change};
    fmpz_init(event.counter);
    fmpz_add_ui(event.counter, counter, shift);
    if (cp_model_is_past_top(model, event.counter))
        event_clear(&event);
    else
        g_array_append_val(events, event);
}

/* Lists the state's events, rising, after one of no change at the lowest counter value. */
static void list_events(GArray *events, const CpModel *model, const CpState *state)
{
    g_array_set_size(events, 0);
    cp_auto_fmpz(zero);
    add_event(events, model, zero, cp_model_lowest(model), 0);
    cp_for_rules_of (rule, state) {
        if (cp_rule_is_empty(rule))
            continue;
        add_event(events, model, rule->from, 0, 1);
        if (rule->has_end)
            add_event(events, model, rule->to, 1, -1);
    }
    g_array_sort(events, compare_events);
}

/* Opens a span at the counter value, or closes the last one just below it, unless that is so already. */
static void set_inside(GArray *spans, gboolean is_inside, const fmpz_t counter)
{
    CpCounterSpan *last = spans->len > 0 ? &g_array_index(spans, CpCounterSpan, spans->len - 1) : NULL;
    const gboolean was_inside = last != NULL && !last->has_end;
    if (is_inside && !was_inside) {
        CpCounterSpan span;
        cp_span_init(&span, counter, NULL);
        g_array_append_val(spans, span);
    } else if (was_inside && !is_inside) {
        last->has_end = TRUE;
        fmpz_sub_ui(last->to, counter, 1);
    }
}

static CpCounterSpan *finish_spans(guint *count, GArray *spans, const CpModel *model)
{
    cp_auto_fmpz(past);
    if (cp_model_highest(past, model)) {
        fmpz_add_ui(past, past, 1);
        set_inside(spans, FALSE, past);
    }
    *count = spans->len;
    return (CpCounterSpan *)g_array_free(spans, FALSE);
}

/* Finds the state's spans, and adds its cuts. */
static void sweep(CpState *state, GArray *cuts, const CpModel *model, const GArray *events)
{
    GArray *choices = g_array_new(FALSE, FALSE, sizeof(CpCounterSpan));
    GArray *stuck = g_array_new(FALSE, FALSE, sizeof(CpCounterSpan));
    int n_offered = 0;
    for (guint i = 0; i < events->len; i++) {
        const Event *event = &g_array_index(events, Event, i);
        n_offered += event->change;
        if (i + 1 < events->len && compare_events(event, event + 1) == 0)
            continue;
        set_inside(choices, n_offered >= 2, event->counter);
        set_inside(stuck, n_offered == 0, event->counter);
        if (fmpz_cmp_ui(event->counter, cp_model_lowest(model)) > 0)
            cp_counters_add(cuts, event->counter);
    }
    state->choice_spans = finish_spans(&state->n_choice_spans, choices, model);
    state->stuck_spans = finish_spans(&state->n_stuck_spans, stuck, model);
}

/* Maps the line of each idle rule that a play can take to whether it is one choice among others. */
static void find_idle_rules(GHashTable *lines, const CpModel *model, const CpState *state)
{
    cp_for_rules_of (rule, state) {
        gpointer line = GUINT_TO_POINTER(rule->line_id);
        if (rule->is_idle && !cp_rule_is_empty(rule) && !cp_model_is_past_top(model, rule->from) &&
            g_hash_table_lookup(lines, line) == NULL)
            g_hash_table_insert(lines, line, GINT_TO_POINTER(cp_state_has_choice_under(state, rule)));
    }
}

/* A loop in place of no jump at all changes nothing, unless it would have the strategy choose again. */
static void check_idle_rules(CpCompiler *compiler)
{
    const CpModel *model = compiler->model;
    g_autoptr(GHashTable) lines = g_hash_table_new(NULL, NULL);
    for (guint state = 0; state < model->n_states; state++)
        find_idle_rules(lines, model, &model->states[state]);
    while (g_hash_table_size(lines) > 0 && cp_compiler_next(compiler, CP_LINE_ACTION)) {
        const CpLine *line = compiler->place.line;
        const CpField *name = &line->action.name;
        const char *member = line->action.family.index.text != NULL ? "a member of " : "";
        gpointer is_choice = NULL;
        if (!g_hash_table_lookup_extended(lines, GUINT_TO_POINTER(line->id), NULL, &is_choice))
            continue;
        if (is_choice != NULL)
            cp_compiler_fail(compiler, name,
                             "the rates of %s'%s' are all 0, so choosing it would hold the play for ever: "
                             "give it a positive rate, or lead it to a state with no action",
                             member, name->text);
        else
            cp_compiler_warn(compiler, name,
                             "the rates of %s'%s' are all 0, so the play stays there for ever", member,
                             name->text);
    }
}

void cp_compile_guards(CpModel *model, CpCompiler *compiler)
{
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(Event));
    g_array_set_clear_func(events, event_clear);
    GArray *cuts = cp_counters_new();
    for (guint state = 0; state < model->n_states && cp_compiler_continues(compiler); state++) {
        list_events(events, model, &model->states[state]);
        sweep(&model->states[state], cuts, model, events);
    }
    cp_counters_sort(cuts);
    model->n_guard_cuts = cuts->len;
    model->guard_cuts = (fmpz *)g_array_free(cuts, FALSE);
    if (model->is_continuous)
        check_idle_rules(compiler);
}

void cp_warn_of_stuck_states(CpCompiler *compiler)
{
    const CpModel *model = compiler->model;
    gboolean has_stuck = FALSE;
    for (guint state = 0; state < model->n_states; state++)
        has_stuck |= model->states[state].n_stuck_spans > 0;
    while (has_stuck && !compiler->skips_families && cp_compiler_next(compiler, CP_LINE_STATE)) {
        const CpLine *line = compiler->place.line;
        const guint index = cp_model_find_state(model, line->state.name.text);
        const CpState *state = &model->states[index];
        if (state->line_id != line->id || state->n_stuck_spans == 0 ||
            cp_event_holds_always(model->asked->goal, index) ||
            cp_event_holds_always(model->asked->barrier, index))
            continue;
        g_autofree char *shown = cp_expression_of_integer(state->stuck_spans->from);
        g_autofree char *where =
            state->n_actions > 0 ? g_strconcat(" at counter ", shown, NULL) : g_strdup("");
        cp_compiler_warn(compiler, &line->state.name,
                         "'%s' has no action%s, so the play stays there for ever", state->name, where);
    }
}
