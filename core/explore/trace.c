#include "core/explore/trace.h"

#include "core/text/escape.h"

GArray *cp_trace_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(CpTraceStep));
}

static void record(GArray *trace, const CpSimulator *simulator)
{
    const CpPlay *play = cp_simulator_play(simulator);
    cp_auto_fmpz(rise);
    fmpz_sub(rise, play->counter, cp_simulator_question(simulator)->start_counter);
    const CpTraceStep step = {play->action, play->state, fmpz_get_si(rise)};
    g_array_append_val(trace, step);
}

void cp_trace_extend(GArray *trace, CpSimulator *simulator, guint64 n_steps)
{
    const CpPlay *play = cp_simulator_play(simulator);
    if (trace->len == 0)
        record(trace, simulator);
    while (play->end == CP_PLAY_RUNNING && play->n_steps < MIN(n_steps, CP_MAX_TRACE_STEPS)) {
        cp_simulator_step(simulator);
        record(trace, simulator);
    }
}

void cp_trace_counter(fmpz_t counter, const CpTraceStep *step, const CpQuestion *question)
{
    fmpz_add_si(counter, question->start_counter, step->rise);
}

char *cp_trace_csv(const GArray *trace, const CpModel *model, const CpQuestion *question)
{
    GString *out = g_string_new("step,action,state,counter\n");
    cp_auto_fmpz(counter);
    for (guint i = 0; i < trace->len; i++) {
        const CpTraceStep *step = &g_array_index(trace, CpTraceStep, i);
        cp_trace_counter(counter, step, question);
        g_autofree char *action = step->action ? cp_escape_csv(step->action->name) : g_strdup("");
        g_autofree char *state = cp_escape_csv(model->states[step->state].name);
        g_autofree char *number = cp_fmpz_text(counter);
        g_string_append_printf(out, "%u,%s,%s,%s\n", i, action, state, number);
    }
    return g_string_free(out, FALSE);
}
