/* An event is a set of configurations: a union of parts, each some states at a range of counter values. */
#pragma once

#include "core/base/counters.h"

typedef struct {
    gboolean *states; /* by state */
    CpCounterSpan span;
} CpEventPart;

typedef struct {
    guint n_states, n_parts;
    CpEventPart *parts;
} CpEvent;

/* It starts empty. */
CpEvent *cp_event_new(guint n_states);
/* `states` is NULL for all, and `to` for no end. */
void cp_event_add(CpEvent *event, const gboolean *states, const fmpz_t from, const fmpz *to);

/* All of these take NULL for an event that is absent, which holds nowhere. */
CpEvent *cp_event_copy(const CpEvent *event);
void cp_event_free(CpEvent *event);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpEvent, cp_event_free)
gboolean cp_event_equal(const CpEvent *a, const CpEvent *b); /* part by part */

gboolean cp_event_holds(const CpEvent *event, guint state, const fmpz_t counter);
/* At every counter value from 0 on, and at some. */
gboolean cp_event_holds_always(const CpEvent *event, guint state);
gboolean cp_event_holds_somewhere(const CpEvent *event, guint state);
