/* Many simulated plays, beside the certified value. */
#include <glib/gi18n.h>

#include "core/chain/solve/evaluate.h"
#include "core/explore/estimate.h"
#include "ui/draw/plot/play-charts.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

/* The plays do not wait longer for the certified value. */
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
    g_autoptr(CpSample) certified = cp_sample_new(cp_certified_series());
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

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    return cp_estimate_plot(cp_session_model(cp_explore_page_session(page)), CP_ESTIMATE_PAGE(page)->n_plays,
                            samples);
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    const CpSample *share = samples->pdata[samples->len - 2], *interval = samples->pdata[samples->len - 1];
    if (cp_estimate_is_too_wide(samples))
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
