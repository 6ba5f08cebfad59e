/* Many simulated plays, beside the certified value. */
#include <glib/gi18n.h>

#include "core/chain/solve/evaluate.h"
#include "core/explore/estimate.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

#define CERTIFIED _("certified value")
/* The plays do not wait longer for it. */
#define SECONDS_TO_CERTIFY 10

struct _CpEstimatePage {
    CpExplorePage parent_instance;
    GtkWidget *plays, *steps, *seed;
    guint64 n_plays;
    gboolean has_long_plays; /* the question was an average when the page last looked */
};

G_DEFINE_FINAL_TYPE(CpEstimatePage, cp_estimate_page, CP_TYPE_EXPLORE_PAGE)

typedef struct {
    CpExploreTask task;
    guint64 n_plays, max_steps, seed;
} EstimateTask;

static gboolean run(const CpExploreTask *task, const CpSink *sink, GError **error)
{
    const EstimateTask *own = (const EstimateTask *)task;
    g_autoptr(CpSample) certified = cp_sample_new(CERTIFIED);
    const CpControl control = cp_control_within(sink->control, SECONDS_TO_CERTIFY);
    if (cp_evaluate(&certified->value, task->model, task->model->asked, task->strategy, sink->digits,
                    &control, NULL))
        sink->take(g_steal_pointer(&certified), sink->user_data);
    g_autoptr(CpSimulator) simulator =
        cp_simulator_new(task->model, task->model->asked, task->strategy, own->seed);
    return cp_explore_estimate(simulator, own->n_plays, own->max_steps, sink, error);
}

static void refresh(CpExplorePage *page)
{
    CpEstimatePage *self = CP_ESTIMATE_PAGE(page);
    const gboolean has_long_plays =
        cp_session_model(cp_explore_page_session(page))->asked->measure == CP_MEASURE_AVERAGE;
    if (has_long_plays != self->has_long_plays)
        cp_field_set_text(self->plays,
                          has_long_plays ? G_STRINGIFY(CP_USUAL_LONG_PLAYS) : G_STRINGIFY(CP_USUAL_PLAYS));
    self->has_long_plays = has_long_plays;
    EstimateTask task = {.task.run = run};
    if (!cp_explore_page_need_strategy(page) ||
        !cp_field_integer(&task.n_plays, page, self->plays, 1, CP_MAX_PLAYS) ||
        !cp_field_integer(&task.max_steps, page, self->steps, 1, G_MAXINT64) ||
        !cp_field_integer(&task.seed, page, self->seed, 0, G_MAXUINT32))
        return;
    self->n_plays = task.n_plays;
    cp_explore_page_run(page, &task.task, sizeof task);
}

/* Plays that are cut off keep the interval wide however many there are, and its band would fill the plot. */
static gboolean is_too_wide(const GPtrArray *samples)
{
    for (guint i = samples->len; i-- > 0;) {
        const CpSample *sample = samples->pdata[i];
        if (g_str_equal(sample->series, CP_SERIES_INTERVAL))
            return !arb_is_finite(sample->value.ball) || (sample->value.range == CP_RANGE_PROBABILITY &&
                                                          mag_get_d(arb_radref(sample->value.ball)) > 0.25);
    }
    return TRUE;
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    CpPlot *plot = cp_explore_page_new_plot(page, _("Simulation beside the certified value"), _("plays"));
    plot->x.is_whole = plot->x.is_logarithmic = TRUE;
    plot->x.high = (double)CP_ESTIMATE_PAGE(page)->n_plays;
    cp_plot_series(plot, cp_estimate_series(cp_session_model(cp_explore_page_session(page))->asked));
    const gboolean has_band = !is_too_wide(samples);
    if (has_band)
        cp_plot_series(plot, CP_SERIES_INTERVAL)->style = CP_SERIES_BAND;
    g_autoptr(GPtrArray) simulated = g_ptr_array_new();
    for (guint i = 0; i < samples->len; i++) {
        CpSample *sample = samples->pdata[i];
        if (g_str_equal(sample->series, CP_SERIES_INTERVAL) &&
            !(has_band && arb_is_finite(sample->value.ball)))
            continue;
        if (!g_str_equal(sample->series, CERTIFIED)) {
            g_ptr_array_add(simulated, sample);
            continue;
        }
        g_autofree char *value = cp_value_label(&sample->value, CP_PLOT_DIGITS);
        g_autofree char *label = g_strconcat(CERTIFIED, " ", value, NULL);
        cp_plot_add_rule(plot, cp_height_of_value(&sample->value), label);
    }
    cp_plot_add_samples(plot, simulated, NULL, CP_PLOT_DIGITS);
    return plot;
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    const CpSample *share = samples->pdata[samples->len - 2], *interval = samples->pdata[samples->len - 1];
    if (is_too_wide(samples))
        return g_strdup_printf(
            _("%s. With 95%% confidence: %s. That is too wide to draw: allow more steps or plays."),
            share->note, interval->note);
    return g_strdup_printf(_("%s. With 95%% confidence: %s."), share->note, interval->note);
}

static void cp_estimate_page_class_init(CpEstimatePageClass *class)
{
    class->parent_class.topic = "plays";
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.summary = summary;
}

static void cp_estimate_page_init(CpEstimatePage *self)
{
    CpExplorePage *page = CP_EXPLORE_PAGE(self);
    self->plays = cp_field_add_entry(page, "estimate-plays", _("Plays"), G_STRINGIFY(CP_USUAL_PLAYS), 7);
    self->steps = cp_field_add_entry(page, "estimate-steps", _("Steps in each, at most"),
                                     G_STRINGIFY(CP_USUAL_MAX_STEPS), 7);
    self->seed = cp_field_add_entry(page, "estimate-seed", _("Seed"), "1", 5);
}
