#include "core/explore/trace.h"

#include <math.h>

#include "core/explore/labels.h"
#include "core/explore/rough.h"
#include "core/text/escape.h"

static void step_clear(gpointer step)
{
    fmpz_clear(((CpTraceStep *)step)->counter);
}

GArray *cp_trace_new(void)
{
    GArray *trace = g_array_new(FALSE, FALSE, sizeof(CpTraceStep));
    g_array_set_clear_func(trace, step_clear);
    return trace;
}

static void record(GArray *trace, const CpPlay *play)
{
    CpTraceStep step = {
        .action = play->action, .state = play->state, .time = play->time, .earned = play->earned};
    fmpz_init_set(step.counter, play->counter);
    g_array_append_val(trace, step);
}

void cp_trace_extend(GArray *trace, CpSimulator *simulator, guint64 n_steps)
{
    const CpPlay *play = cp_simulator_play(simulator);
    if (trace->len == 0)
        record(trace, play);
    while (play->end == CP_PLAY_RUNNING && play->n_steps < MIN(n_steps, CP_MAX_TRACE_STEPS)) {
        cp_simulator_step(simulator);
        record(trace, play);
    }
}

static void append_rough(GString *out, const char *before, long double number)
{
    g_autofree char *text = cp_rough_near(number);
    g_string_append_printf(out, "%s%s", before, text ? text : "?");
}

char *cp_trace_csv(const GArray *trace, const CpSimulator *simulator)
{
    const CpModel *model = cp_simulator_model(simulator);
    const gboolean earns = cp_simulator_question(simulator)->reward != NULL;
    GString *out = g_string_new(NULL);
    g_string_printf(out, "step,action,state,counter%s%s\n", model->is_continuous ? ",time" : "",
                    earns ? ",earned" : "");
    for (guint i = 0; i < trace->len; i++) {
        const CpTraceStep *step = &g_array_index(trace, CpTraceStep, i);
        g_autofree char *action = step->action ? cp_escape_csv(step->action->name) : g_strdup("");
        g_autofree char *state = cp_escape_csv(model->states[step->state].name);
        g_autofree char *number = cp_fmpz_text(step->counter);
        g_string_append_printf(out, "%u,%s,%s,%s", i, action, state, number);
        if (model->is_continuous)
            append_rough(out, ",", step->time);
        if (earns)
            append_rough(out, ",", step->earned);
        g_string_append_c(out, '\n');
    }
    return g_string_free(out, FALSE);
}

const char *cp_play_end_name(CpPlayEnd end)
{
    static const char *const names[] = {"running", "zero",     "bound",   "target",
                                        "stuck",   "hopeless", "barrier", "faded"};
    return names[end];
}

static const char *fate_words(const CpPlay *play)
{
    if (play->meets_objective)
        return play->end == CP_PLAY_HOPELESS ? " Nothing leads from here to the event, so the play avoids it."
                                             : " The play meets the objective.";
    switch (play->end) {
    case CP_PLAY_STUCK:
        return " No action is on offer, so the play stays here and misses the objective.";
    case CP_PLAY_HOPELESS:
        return " Nothing leads from here to the objective.";
    case CP_PLAY_AT_BARRIER:
    case CP_PLAY_AT_TARGET:
        return " Being here, the play misses the objective.";
    default:
        return " The play ends, and misses the objective.";
    }
}

static void append_value(GString *text, const CpPlay *play, const CpQuestion *question)
{
    static const char *const reasons[] = {
        [CP_PLAY_AT_ZERO] = " The play ends",
        [CP_PLAY_AT_BOUND] = " The play ends",
        [CP_PLAY_AT_TARGET] = " The event is reached",
        [CP_PLAY_STUCK] = " No action is on offer, so the play stays here for ever",
        [CP_PLAY_HOPELESS] = " Nothing leads from here to the event",
        [CP_PLAY_FADED] = " The discount has left so little that the play is ended by chance",
    };
    g_string_append(text, reasons[play->end]);
    if (isinf(play->value) && question->goal && play->end != CP_PLAY_HOPELESS)
        g_string_append(text, " short of the event");
    append_rough(text,
                 question->measure == CP_MEASURE_TOTAL ? ": its total is " : ": its long-run average is ",
                 play->value);
    g_string_append_c(text, '.');
}

char *cp_play_describe(const CpSimulator *simulator)
{
    const CpModel *model = cp_simulator_model(simulator);
    const CpQuestion *question = cp_simulator_question(simulator);
    const CpPlay *play = cp_simulator_play(simulator);
    g_autofree char *counter = cp_counter_text(model, play->counter);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Step %" G_GUINT64_FORMAT, play->n_steps);
    if (model->is_continuous)
        append_rough(text, ", at time ", play->time);
    g_string_append_printf(text, ": in %s with %s %s", model->states[play->state].name, model->counter_name,
                           counter);
    if (play->action)
        g_string_append_printf(text, ", after %s", play->action->name);
    if (question->reward && play->end == CP_PLAY_RUNNING)
        append_rough(text, ", having earned ", play->earned);
    g_string_append_c(text, '.');
    if (play->end != CP_PLAY_RUNNING && question->reward)
        append_value(text, play, question);
    else if (play->end != CP_PLAY_RUNNING)
        g_string_append(text, fate_words(play));
    return g_string_free(text, FALSE);
}
