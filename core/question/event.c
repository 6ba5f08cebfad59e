#include "core/question/event.h"

CpEvent *cp_event_new(guint n_states)
{
    CpEvent *event = g_new0(CpEvent, 1);
    event->n_states = n_states;
    return event;
}

void cp_event_add(CpEvent *event, const gboolean *states, const fmpz_t from, const fmpz *to)
{
    event->parts = g_renew(CpEventPart, event->parts, event->n_parts + 1);
    CpEventPart *part = &event->parts[event->n_parts++];
    part->states = g_new(gboolean, event->n_states);
    for (guint s = 0; s < event->n_states; s++)
        part->states[s] = states == NULL || states[s];
    cp_span_init(&part->span, from, to);
}

CpEvent *cp_event_copy(const CpEvent *event)
{
    if (event == NULL)
        return NULL;
    CpEvent *copy = cp_event_new(event->n_states);
    for (guint i = 0; i < event->n_parts; i++) {
        const CpEventPart *part = &event->parts[i];
        cp_event_add(copy, part->states, part->span.from, part->span.has_end ? part->span.to : NULL);
    }
    return copy;
}

void cp_event_free(CpEvent *event)
{
    if (event == NULL)
        return;
    for (guint i = 0; i < event->n_parts; i++) {
        g_free(event->parts[i].states);
        cp_span_clear(&event->parts[i].span);
    }
    g_free(event->parts);
    g_free(event);
}

gboolean cp_event_equal(const CpEvent *a, const CpEvent *b)
{
    if (a == NULL || b == NULL)
        return a == b;
    gboolean is_equal = a->n_states == b->n_states && a->n_parts == b->n_parts;
    for (guint i = 0; is_equal && i < a->n_parts; i++) {
        is_equal = cp_span_equal(&a->parts[i].span, &b->parts[i].span);
        for (guint s = 0; is_equal && s < a->n_states; s++)
            is_equal = a->parts[i].states[s] == b->parts[i].states[s];
    }
    return is_equal;
}

/* The range of a part that holds the configuration, or NULL. */
static const CpCounterSpan *span_at(const CpEvent *event, guint state, const fmpz_t counter)
{
    for (guint i = 0; event != NULL && i < event->n_parts; i++)
        if (event->parts[i].states[state] && cp_span_holds(&event->parts[i].span, counter))
            return &event->parts[i].span;
    return NULL;
}

gboolean cp_event_holds(const CpEvent *event, guint state, const fmpz_t counter)
{
    return span_at(event, state, counter) != NULL;
}

gboolean cp_event_holds_always(const CpEvent *event, guint state)
{
    cp_auto_fmpz(counter);
    const CpCounterSpan *span = NULL;
    while ((span = span_at(event, state, counter)) != NULL && span->has_end)
        fmpz_add_ui(counter, span->to, 1);
    return span != NULL;
}

gboolean cp_event_holds_somewhere(const CpEvent *event, guint state)
{
    for (guint i = 0; event != NULL && i < event->n_parts; i++) {
        const CpCounterSpan *span = &event->parts[i].span;
        if (event->parts[i].states[state] &&
            (!span->has_end || (fmpz_cmp(span->from, span->to) <= 0 && fmpz_sgn(span->to) >= 0)))
            return TRUE;
    }
    return FALSE;
}
