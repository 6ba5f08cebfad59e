#include "core/exchange/prism/translate.h"

#include "core/exchange/prism/frame.h"
#include "core/exchange/prism/language/slice.h"
#include "core/exchange/prism/space/horizon.h"

typedef struct {
    CpPrismContext *context;
    CpPrismProgram *program;
    const GPtrArray *queries;
    const CpPrismQuery *asked;
    const CpPrismOptions *options;
} Translation;

/* Whether the text names a constant that was pinned only later. Either way, the next text starts afresh. */
static gboolean names_pinned_constant(const CpPrismProgram *program)
{
    const GPtrArray *constants = cp_prism_names_constants(program->names);
    const gboolean does = cp_prism_names_are_stale(program->names);
    for (guint i = 0; i < constants->len; i++)
        ((CpPrismConstant *)constants->pdata[i])->is_spelled = FALSE;
    return does;
}

static void note_rounded_sums(const CpPrismSpace *space)
{
    for (guint s = 0; s < space->states->len; s++) {
        const CpPrismState *state = space->states->pdata[s];
        for (guint i = 0; i < state->n_pieces; i++) {
            const CpPrismPiece *piece = &state->pieces[i];
            if (piece->is_reached && piece->rounded != NULL)
                cp_prism_note(
                    space->context, piece->rounded->place,
                    "these probabilities miss a sum of 1 by at most 10^-9, and are divided by their sum");
        }
    }
}

static char *attempt(const Translation *translation, const CpPrismCounter *counter, guint most_singles)
{
    CpPrismContext *context = translation->context;
    const guint mark = context->owned->len;
    for (;;) {
        CpPrismSpace *space =
            cp_prism_explore(context, translation->program, translation->queries, counter, most_singles);
        if (space != NULL && space->is_timed)
            cp_prism_trim_to_horizon(space);
        CpPrismFrame frame;
        g_autofree char *text = space != NULL && cp_prism_frame(&frame, space, translation->asked)
                                    ? cp_prism_write(space, &frame, translation->asked, translation->options)
                                    : NULL;
        const gboolean is_stale = names_pinned_constant(translation->program);
        if (cp_prism_ok(context) && space != NULL && !is_stale)
            note_rounded_sums(space);
        cp_prism_release(context, mark);
        if (!cp_prism_ok(context))
            return NULL;
        if (!is_stale)
            return g_steal_pointer(&text);
    }
}

static gboolean could_make_states(const CpPrismVariable *variable)
{
    cp_auto_fmpz(width);
    fmpz_sub(width, variable->high, variable->low);
    return fmpz_cmp_ui(width, CP_PRISM_MAX_STATES) < 0;
}

/* With no counter, the states are exactly those that runs reach, so a fault then is the model's own. */
static char *try_counters(const Translation *translation, const GPtrArray *ranked)
{
    CpPrismContext *context = translation->context;
    CpPrismFailure first = {0};
    for (guint i = 0; i < ranked->len; i++) {
        const CpPrismCounter *counter = ranked->pdata[i];
        char *text = attempt(translation, counter, CP_PRISM_SINGLES_IF_GUESSED);
        if (text != NULL && i > 0)
            cp_prism_note(context, first.place, "%s is the counter, since the first choice fails here: %s",
                          counter->variable->name, first.message);
        else if (text != NULL && counter->reason != NULL)
            cp_prism_note(context, counter->variable->place,
                          "%s is the counter: %s; another can be named (--counter)", counter->variable->name,
                          counter->reason);
        if (text != NULL || context->failure.is_final || context->failure.is_inherent ||
            !could_make_states(counter->variable))
            return text;
        const CpPrismFailure failure = cp_prism_take_failure(context);
        first = i == 0 ? failure : first;
    }
    char *text = attempt(translation, cp_prism_idle_counter(context, translation->program, "counter"), 0);
    if (text != NULL && first.message != NULL)
        cp_prism_note(context, first.place,
                      "all variables make states, since the best counter fails here: %s", first.message);
    if (context->failure.is_final && first.message != NULL && !cp_control_stopped(context->control)) {
        const CpPrismFailure limit = cp_prism_take_failure(context);
        cp_prism_fail(context, first.place, "%s. With no counter, %s", first.message, limit.message);
        context->failure.query = first.query;
    }
    return text;
}

char *cp_prism_translate(CpPrismContext *context, CpPrismProgram *program, const GPtrArray *queries,
                         const CpPrismQuery *asked, const CpPrismOptions *options)
{
    const Translation translation = {context, program, queries, asked, options};
    cp_prism_pin_structure(program, queries);
    if (asked != NULL && cp_prism_query_is_timed(asked)) {
        if (options->counter != NULL)
            cp_prism_fail(context, asked->property->window.place,
                          "this bound would be a second counter beside the one that was named; name none");
        const char *name = asked->clock != NULL ? "budget" : "steps_left";
        return cp_prism_ok(context) ? attempt(&translation, cp_prism_idle_counter(context, program, name), 0)
                                    : NULL;
    }
    const GPtrArray *ranked = cp_prism_rank_counters(
        context, program, asked != NULL ? asked->events[CP_EVENT_GOAL] : NULL, options->counter);
    if (!cp_prism_ok(context))
        return NULL;
    return options->counter != NULL ? attempt(&translation, ranked->pdata[0], CP_PRISM_SINGLES_IF_NAMED)
                                    : try_counters(&translation, ranked);
}
