#include "app/cli/plots.h"

#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/chain/solve/evaluate.h"
#include "core/decide/z3-client.h"
#include "core/edit/strategy/intervals.h"
#include "core/explore/curve.h"
#include "core/explore/estimate.h"
#include "core/explore/inspect.h"
#include "core/explore/labels.h"
#include "core/explore/sweep.h"
#include "core/explore/trace.h"
#include "core/model/choices.h"
#include "core/model/step.h"
#include "ui/draw/plot/charts.h"
#include "ui/draw/plot/choice-charts.h"
#include "ui/draw/plot/play-charts.h"

/* As in the window. */
static const double SECONDS_FOR_BEST = 20, SECONDS_FOR_EACH = 10, SECONDS_TO_CERTIFY = 10;

static CpSink sink_into(GPtrArray *samples, const CpPlotRequest *request)
{
    return cp_sink_collecting(samples, CP_PLOT_DIGITS, &request->invocation->control);
}

static void warn_if_unfinished(const GPtrArray *samples, const char *warning)
{
    for (guint i = 0; i < samples->len; i++) {
        if (((const CpSample *)samples->pdata[i])->is_unfinished) {
            cp_cli_note("warning: %s", warning);
            return;
        }
    }
}

/* That of --state; else the start, or the first that has a choice. CP_NO_INDEX once a fault is reported. */
static guint choosing_state(const CpPlotRequest *request)
{
    const CpModel *model = request->model;
    const char *name = request->options->state;
    const guint state = name != NULL ? cp_model_find_state(model, name) : model->asked->start_state;
    if (state != CP_NO_INDEX && cp_model_state_has_choice(model, state))
        return state;
    for (guint other = 0; name == NULL && other < model->n_states; other++)
        if (cp_model_state_has_choice(model, other))
            return other;
    if (name == NULL)
        cp_cli_fail(request->invocation, "no state has a choice, so there is nothing to plot");
    else if (state == CP_NO_INDEX)
        cp_cli_fail(request->invocation, "--state: there is no state '%s'", name);
    else
        cp_cli_fail(request->invocation, "--state: '%s' has no choice", name);
    return CP_NO_INDEX;
}

static CpPlot *make_why(const CpPlotRequest *request, CpWhyView view, GError **error)
{
    const CpModel *model = request->model;
    g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
    g_autofree char *helper = cp_z3_find_helper();
    const CpWhy why = {.state = choosing_state(request),
                       .view = view,
                       .is_logarithmic = cp_counters_need_logarithms(model, model->asked, drawn),
                       .seconds = SECONDS_FOR_BEST,
                       .z3_helper = helper};
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = sink_into(samples, request);
    if (why.state == CP_NO_INDEX || !cp_explore_why(model, model->asked, &why, &sink, error))
        return NULL;
    warn_if_unfinished(samples, "the strategy found is not proved best from every start");
    if (view <= CP_WHY_SHORTFALLS && model->states[why.state].n_actions > CP_WHY_MOST_ACTIONS)
        cp_cli_note("warning: only the actions that are best most often are drawn");
    return cp_why_plot(model, &why, samples);
}

static CpPlot *make_actions(const CpPlotRequest *request, GError **error)
{
    return make_why(request, CP_WHY_ACTIONS, error);
}

static CpPlot *make_shortfalls(const CpPlotRequest *request, GError **error)
{
    return make_why(request, CP_WHY_SHORTFALLS, error);
}

static CpPlot *make_best_value(const CpPlotRequest *request, GError **error)
{
    return make_why(request, CP_WHY_BEST_VALUE, error);
}

static CpPlot *make_best_choice(const CpPlotRequest *request, GError **error)
{
    return make_why(request, CP_WHY_BEST_CHOICE, error);
}

static CpPlot *make_endings(const CpPlotRequest *request, GError **error)
{
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = sink_into(samples, request);
    return cp_explore_endings(request->model, request->model->asked, request->strategy, &sink, error)
               ? cp_endings_plot(samples)
               : NULL;
}

/* The one that holds --at, or else the start. CP_NO_INDEX once a fault is reported. */
static guint chosen_interval(const CpPlotRequest *request, const CpPartition *drawn)
{
    const CpModel *model = request->model;
    if (request->options->at == NULL)
        return fmpz_cmp(model->asked->start_counter, drawn->starts) >= 0
                   ? cp_partition_locate(drawn, model->asked->start_counter)
                   : 0;
    cp_auto_fmpq(at);
    if (!cp_cli_number(at, request->invocation, model, "--at", request->options->at))
        return CP_NO_INDEX;
    fmpq_sub_fmpz(at, at, model->counter_offset);
    if (fmpz_is_one(fmpq_denref(at)) && fmpz_cmp(fmpq_numref(at), drawn->starts) >= 0 &&
        !cp_model_is_past_top(model, fmpq_numref(at)))
        return cp_partition_locate(drawn, fmpq_numref(at));
    cp_cli_fail(request->invocation, "--at: no interval holds %s", request->options->at);
    return CP_NO_INDEX;
}

static CpPlot *make_alternatives(const CpPlotRequest *request, GError **error)
{
    const CpModel *model = request->model;
    g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
    const guint state = choosing_state(request);
    const guint interval = state != CP_NO_INDEX ? chosen_interval(request, drawn) : CP_NO_INDEX;
    if (interval == CP_NO_INDEX)
        return NULL;
    const CpState *chooser = &model->states[state];
    g_autofree char *range = cp_interval_label(model, drawn, interval);
    g_autofree gboolean *allowed = g_new(gboolean, chooser->n_actions);
    if (cp_model_cell(allowed, model, drawn, interval, state) == CP_CELL_NO_CHOICE) {
        cp_cli_fail(request->invocation, "guards leave %s no choice at %s %s", chooser->name,
                    model->counter_name, range);
        return NULL;
    }
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = sink_into(samples, request);
    g_autofree char *title = cp_alternatives_title(model, chooser->name, range);
    return cp_explore_alternatives(model, model->asked, interval, state, &sink, error)
               ? cp_alternatives_plot(model, title, chooser->n_actions, samples)
               : NULL;
}

static CpPlot *make_intervals(const CpPlotRequest *request, GError **error)
{
    g_autofree char *helper = cp_z3_find_helper();
    const CpIntervalSweep sweep = {request->strategy_class, SECONDS_FOR_EACH, helper};
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = sink_into(samples, request);
    if (!cp_explore_intervals(request->model, request->model->asked, &sweep, &sink, error))
        return NULL;
    warn_if_unfinished(samples, "where the two lines part, the best value lies between them");
    return cp_intervals_plot(request->model, request->strategy_class->max_intervals, samples);
}

/* NULL once a fault is reported. */
static CpSimulator *new_simulator(guint64 *n_steps, const CpPlotRequest *request, guint64 most_steps)
{
    const CpModel *model = request->model;
    guint64 seed = 1;
    *n_steps = CP_USUAL_MAX_STEPS;
    if (!cp_cli_integer(&seed, request->invocation, model, "--seed", request->options->seed, 0,
                        G_MAXUINT32) ||
        !cp_cli_integer(n_steps, request->invocation, model, "--steps", request->options->steps, 1,
                        most_steps))
        return NULL;
    return cp_simulator_new(model, model->asked, request->strategy, seed);
}

static CpPlot *make_play(const CpPlotRequest *request, GError **error)
{
    guint64 n_steps = 0;
    g_autoptr(CpSimulator) simulator = new_simulator(&n_steps, request, CP_MAX_TRACE_STEPS);
    if (simulator == NULL)
        return NULL;
    g_autoptr(GArray) trace = cp_trace_new();
    cp_trace_extend(trace, simulator, n_steps);
    return cp_trace_plot(trace, simulator);
}

static CpPlot *make_plays(const CpPlotRequest *request, GError **error)
{
    const CpModel *model = request->model;
    guint64 n_steps = 0,
            n_plays = model->asked->measure == CP_MEASURE_AVERAGE ? CP_USUAL_LONG_PLAYS : CP_USUAL_PLAYS;
    g_autoptr(CpSimulator) simulator = new_simulator(&n_steps, request, G_MAXINT64);
    if (simulator == NULL || !cp_cli_integer(&n_plays, request->invocation, model, "--plays",
                                             request->options->plays, 1, CP_MAX_PLAYS))
        return NULL;
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = sink_into(samples, request);
    g_autoptr(CpSample) certified = cp_sample_new(cp_certified_series());
    const CpControl control = cp_control_within(sink.control, SECONDS_TO_CERTIFY);
    if (cp_evaluate(&certified->value, model, model->asked, request->strategy, sink.digits, &control, NULL))
        g_ptr_array_add(samples, g_steal_pointer(&certified));
    if (!cp_explore_estimate(simulator, n_plays, n_steps, &sink, error))
        return NULL;
    if (cp_estimate_is_too_wide(samples))
        cp_cli_note("warning: the confidence interval is too wide to draw: allow more --steps or --plays");
    return cp_estimate_plot(model, n_plays, samples);
}

const CpPlotKind cp_plot_kinds[] = {
    {"actions", CP_PLOT_USES_STATE, make_actions},
    {"shortfalls", CP_PLOT_USES_STATE, make_shortfalls},
    {"best-value", CP_PLOT_USES_STATE, make_best_value},
    {"best-choice", CP_PLOT_USES_STATE, make_best_choice},
    {"alternatives", CP_PLOT_USES_STATE | CP_PLOT_USES_AT, make_alternatives},
    {"intervals", CP_PLOT_USES_CLASS, make_intervals},
    {"endings", CP_PLOT_USES_STRATEGY, make_endings},
    {"play", CP_PLOT_USES_STRATEGY | CP_PLOT_USES_SEED, make_play},
    {"plays", CP_PLOT_USES_STRATEGY | CP_PLOT_USES_SEED | CP_PLOT_USES_PLAYS, make_plays},
    {NULL, 0, NULL},
};

const CpPlotKind *cp_plot_kind_find(const char *name)
{
    for (const CpPlotKind *kind = cp_plot_kinds; name != NULL && kind->name != NULL; kind++)
        if (g_ascii_strcasecmp(name, kind->name) == 0)
            return kind;
    return NULL;
}

const char *cp_plot_options_unused(const CpPlotOptions *options, CpPlotUses uses)
{
    const struct {
        const char *name, *value;
        CpPlotUses use;
    } all[] = {{"--state", options->state, CP_PLOT_USES_STATE},
               {"--at", options->at, CP_PLOT_USES_AT},
               {"--seed", options->seed, CP_PLOT_USES_SEED},
               {"--steps", options->steps, CP_PLOT_USES_SEED},
               {"--plays", options->plays, CP_PLOT_USES_PLAYS}};
    for (guint i = 0; i < G_N_ELEMENTS(all); i++)
        if (all[i].value != NULL && !(uses & all[i].use))
            return all[i].name;
    return NULL;
}
