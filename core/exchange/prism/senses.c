/* Which way each question points, and where it starts. */
#include "core/exchange/prism/frame.h"
#include "core/exchange/prism/space/filter.h"

/* PRISM's plain P with a bound speaks of every strategy, which is a question about the worst one. */
static void choose_sense(CpPrismSense *sense, CpPrismContext *context, const CpPrismProperty *property,
                         gboolean is_choice_open)
{
    sense->comparison =
        property->is_negated ? cp_comparison_opposite(property->comparison) : property->comparison;
    const gboolean wants_less = sense->comparison == CP_AT_MOST || sense->comparison == CP_BELOW;
    const char letter = property->earning == CP_EARNING_NONE        ? 'P'
                        : property->earning == CP_EARNING_CONDITION ? 'S'
                                                                    : 'R';
    if (!is_choice_open && (property->threshold != NULL || !property->has_direction))
        sense->direction = wants_less ? CP_MINIMISE : CP_MAXIMISE;
    else if (property->has_direction)
        sense->direction = property->direction;
    else if (property->threshold != NULL)
        sense->direction = wants_less != property->is_negated ? CP_MAXIMISE : CP_MINIMISE;
    else
        cp_prism_fail(context, property->place, "the model has choices, so ask for %cmax or %cmin", letter,
                      letter);
}

/* In PRISM's order: by the first variable, then by the second. */
static const CpPrismConfiguration *first_start(const CpPrismSpace *space, const CpPrismSense *sense)
{
    const guint count = space->program->n_variables;
    g_autofree slong *least = g_new0(slong, count + 1), *values = g_new0(slong, count + 1);
    const CpPrismConfiguration *first = sense->starts;
    for (const CpPrismConfiguration *start = first + 1; start < sense->starts + sense->n_starts; start++) {
        cp_prism_state_values(least, first->state);
        cp_prism_state_values(values, start->state);
        int order = 0;
        for (guint v = 0; v < count && order == 0; v++)
            order = v == space->counter.index ? fmpz_cmp(start->value, first->value)
                                              : (values[v] > least[v]) - (values[v] < least[v]);
        first = order < 0 ? start : first;
    }
    return first;
}

/* A bound holds at all starts if it holds at the worst, and at some if at the best. */
static CpDirection direction_among_starts(const CpPrismSense *sense, const CpPrismProperty *property)
{
    const gboolean wants_less = sense->comparison == CP_AT_MOST || sense->comparison == CP_BELOW;
    if (property->threshold != NULL)
        return wants_less == (property->filter == CP_FILTER_EXISTS) ? CP_MINIMISE : CP_MAXIMISE;
    return property->filter == CP_FILTER_MIN   ? CP_MINIMISE
           : property->filter == CP_FILTER_MAX ? CP_MAXIMISE
                                               : sense->direction;
}

static gboolean chooses_start(const CpPrismSense *sense)
{
    return sense->n_starts > 1 && !sense->draws;
}

static void choose_starts(CpPrismSense *sense, CpPrismSpace *space, guint query, gboolean is_choice_open)
{
    const CpPrismProperty *property = ((const CpPrismQuery *)space->queries->pdata[query])->property;
    const CpPrismPlace place = property->start != NULL ? property->start->place : property->place;
    const GArray *starts = cp_prism_filter_starts(space, query);
    sense->starts = (const CpPrismConfiguration *)starts->data;
    sense->n_starts = starts->len;
    sense->draws = property->filter == CP_FILTER_AVG;
    if (!chooses_start(sense) || !cp_prism_ok(space->context))
        return;
    if (property->filter == CP_FILTER_FIRST) {
        sense->starts = first_start(space, sense);
        sense->n_starts = 1;
    } else if (property->filter == CP_FILTER_STATE) {
        cp_prism_fail(space->context, place,
                      "this filter holds in several states; give each variable one value, or take their min, "
                      "max or avg");
    } else if (is_choice_open && direction_among_starts(sense, property) != sense->direction) {
        cp_prism_fail(space->context, place,
                      "the %s of several starts under the %s strategy is a game, which cannot be expressed",
                      sense->direction == CP_MAXIMISE ? "least" : "greatest",
                      sense->direction == CP_MAXIMISE ? "maximising" : "minimising");
    } else {
        sense->direction = direction_among_starts(sense, property);
    }
}

static void note_choice_of_start(CpPrismContext *context, const CpPrismQuery *query,
                                 const CpPrismSense *sense)
{
    const CpPrismProperty *property = query->property;
    if (property->filter == CP_FILTER_RANGE && property->threshold == NULL)
        cp_prism_note(
            context, property->place,
            "PRISM gives %s a range over its %u starts; the question is the %s end of it, and synth "
            "answers it",
            query->name, sense->n_starts, sense->direction == CP_MAXIMISE ? "upper" : "lower");
    else
        cp_prism_note(context, property->place,
                      "%s has %u starts, among which a strategy chooses, so synth answers it", query->name,
                      sense->n_starts);
}

CpPrismSense *cp_prism_find_senses(CpPrismSpace *space, const CpPrismQuery *asked, gboolean is_choice_open)
{
    CpPrismContext *context = space->context;
    const GPtrArray *queries = space->queries;
    CpPrismSense *senses = cp_arena_array(space->arena, CpPrismSense, queries->len + 1);
    gboolean may_choose = is_choice_open;
    for (guint q = 0; q < queries->len && cp_prism_ok(context); q++) {
        const CpPrismQuery *query = queries->pdata[q];
        choose_sense(&senses[q], context, query->property, is_choice_open);
        if (cp_prism_ok(context))
            choose_starts(&senses[q], space, q, is_choice_open);
        may_choose |= query == asked && chooses_start(&senses[q]);
        context->failure.query = cp_prism_ok(context) ? NULL : query;
    }
    for (guint q = 0; q < queries->len && cp_prism_ok(context) && !may_choose; q++) {
        const CpPrismQuery *query = queries->pdata[q];
        if (!chooses_start(&senses[q]))
            continue;
        cp_prism_fail(
            context, query->property->place,
            "its several starts would add a choice to a model that has none; ask it in an import of "
            "its own (--question %s)",
            query->name);
        context->failure.query = query;
    }
    if (queries->len == 0 && space->starts->len > 1)
        cp_prism_fail(context, space->program->file->initial->place,
                      "the model has %u starts, so it needs a property that says what to make of them, as in "
                      "filter(max, P=? [ F x=0 ], \"init\")",
                      space->starts->len);
    context->failure.is_inherent = !cp_prism_ok(context);
    for (guint q = 0; q < queries->len && cp_prism_ok(context); q++)
        if (chooses_start(&senses[q]))
            note_choice_of_start(context, queries->pdata[q], &senses[q]);
    return senses;
}
