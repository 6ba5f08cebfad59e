/* What the guards amount to: where the rules change, where a state has a choice, and where it is stuck. */
#include "core/model/compiler.h"

#include <stdlib.h>

#include "core/model/choices.h"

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
    if (model->is_bounded && fmpz_cmp(event.counter, model->bound) >= 0)
        event_clear(&event);
    else
        g_array_append_val(events, event);
}

/* Appends the state's events, rising, after an idle one at counter 1. */
static void list_events(GArray *events, const CpModel *model, const CpState *state)
{
    const guint first = events->len;
    cp_auto_fmpz(zero);
    add_event(events, model, zero, 1, 0);
    for (guint a = 0; a < state->n_actions; a++) {
        for (guint r = 0; r < state->actions[a].n_rules; r++) {
            const CpRule *rule = &state->actions[a].rules[r];
            if (cp_rule_is_empty(rule))
                continue;
            add_event(events, model, rule->from, 0, 1);
            if (rule->has_end)
                add_event(events, model, rule->to, 1, -1);
        }
    }
    if (events->len > first)
        qsort(&g_array_index(events, Event, first), events->len - first, sizeof(Event), compare_events);
}

static void open_span(GArray *spans, const fmpz_t from)
{
    CpCounterSpan span = {.has_end = FALSE};
    fmpz_init_set(span.from, from);
    fmpz_init(span.to);
    g_array_append_val(spans, span);
}

static void close_span(GArray *spans, const fmpz_t next)
{
    CpCounterSpan *span = &g_array_index(spans, CpCounterSpan, spans->len - 1);
    span->has_end = TRUE;
    fmpz_sub_ui(span->to, next, 1);
}

/* Finds the state's choice spans, and gives the first counter value where it offers nothing, or NULL. */
static const fmpz *sweep(CpState *state, const CpModel *model, const GArray *events, guint first)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(CpCounterSpan));
    const fmpz *stuck_at = NULL;
    gboolean in_span = FALSE;
    int n_offered = 0;
    for (guint i = first; i < events->len; i++) {
        const Event *event = &g_array_index(events, Event, i);
        n_offered += event->change;
        if (i + 1 < events->len && compare_events(event, event + 1) == 0)
            continue;
        if (n_offered == 0 && stuck_at == NULL)
            stuck_at = event->counter;
        if (n_offered >= 2 && !in_span)
            open_span(spans, event->counter);
        if (n_offered < 2 && in_span)
            close_span(spans, event->counter);
        in_span = n_offered >= 2;
    }
    if (in_span && model->is_bounded)
        close_span(spans, model->bound);
    state->n_choice_spans = spans->len;
    state->choice_spans = (CpCounterSpan *)g_array_free(spans, FALSE);
    return stuck_at;
}

static void warn_of_stuck_state(CpCompiler *compiler, const CpState *state, const fmpz_t counter)
{
    if (cp_event_holds_always(compiler->model->asked->goal, state - compiler->model->states))
        return;
    g_autofree char *shown = cp_expression_of_integer(counter);
    g_autofree char *where = state->n_actions > 0 ? g_strconcat(" at counter ", shown, NULL) : g_strdup("");
    cp_compiler_warn(compiler, &compiler->place.line->state.name,
                     "'%s' has no action%s, so the play stays there for ever", state->name, where);
}

static void collect_cuts(CpModel *model, GArray *events)
{
    g_array_sort(events, compare_events);
    model->guard_cuts = g_new(fmpz, events->len);
    for (guint i = 1; i < events->len; i++) {
        const Event *event = &g_array_index(events, Event, i);
        if (compare_events(event - 1, event) != 0)
            fmpz_init_set(model->guard_cuts + model->n_guard_cuts++, event->counter);
    }
}

void cp_compile_guards(CpModel *model, CpCompiler *compiler)
{
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(Event));
    g_array_set_clear_func(events, event_clear);
    while (cp_compiler_next(compiler, CP_LINE_STATE)) {
        const CpLine *line = compiler->place.line;
        CpState *state = &model->states[cp_model_find_state(model, line->state.name.text)];
        if (state->line_id != line->id)
            continue;
        const guint first = events->len;
        list_events(events, model, state);
        const fmpz *stuck_at = sweep(state, model, events, first);
        if (stuck_at != NULL)
            warn_of_stuck_state(compiler, state, stuck_at);
    }
    collect_cuts(model, events);
}
