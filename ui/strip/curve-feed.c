#include "ui/strip/curve-feed.h"

#include <glib/gi18n.h>

#include "core/model/step.h"

#define DIGITS 6
#define PATIENCE_SECONDS 30

typedef struct {
    CpModel *model;
    CpStrategy *strategy;
    GArray *counters;
} Request;

static void request_free(gpointer data)
{
    Request *request = data;
    cp_model_unref(request->model);
    cp_strategy_free(request->strategy);
    g_array_unref(request->counters);
    g_free(request);
}

static void curve_free(gpointer curve)
{
    cp_value_curve_free(curve);
}

static gpointer work(CpJob *job, gconstpointer data)
{
    const Request *request = data;
    const CpControl control = cp_control_within(cp_job_control(job), PATIENCE_SECONDS);
    return cp_value_curve_new(request->model, request->model->asked, request->strategy, request->counters,
                              DIGITS, &control, NULL);
}

static void show(CpCurveFeed *feed, CpValueCurve *curve, const char *note)
{
    g_clear_pointer(&feed->curve, cp_value_curve_free);
    g_free(feed->note);
    feed->curve = curve;
    feed->note = g_strdup(note);
    feed->is_stale = FALSE;
    gtk_widget_queue_draw(feed->widget);
}

static void done(gpointer feed, gpointer curve, gconstpointer request)
{
    show(feed, curve, _("This model is too large for a curve that follows every edit."));
}

CpCurveFeed *cp_curve_feed_new(GtkWidget *widget)
{
    static const CpJobKind kind = {
        .work = work, .done = done, .free_request = request_free, .free_result = curve_free};
    CpCurveFeed *feed = g_new0(CpCurveFeed, 1);
    feed->widget = widget;
    feed->runner = cp_runner_new(&kind, feed);
    return feed;
}

void cp_curve_feed_free(CpCurveFeed *feed)
{
    cp_runner_free(feed->runner);
    g_clear_pointer(&feed->curve, cp_value_curve_free);
    g_free(feed->note);
    g_free(feed);
}

void cp_curve_feed_clear(CpCurveFeed *feed, const char *note)
{
    cp_runner_cancel(feed->runner);
    show(feed, NULL, note);
}

void cp_curve_feed_request(CpCurveFeed *feed, CpSession *session, GArray *counters, gboolean follows)
{
    const CpModel *model = cp_session_model(session);
    if (!cp_session_strategy(session)) {
        g_array_unref(counters);
        cp_curve_feed_clear(feed,
                            cp_model_is_sound(model)
                                ? _("The value by starting counter appears once every cell has its choice.")
                                : _("The value by starting counter appears once the model is complete."));
        return;
    }
    if (!cp_step_has_ended(model, model->asked->start_counter))
        cp_counters_add(counters, model->asked->start_counter);
    if (counters->len == 0) {
        g_array_unref(counters);
        return;
    }
    cp_counters_sort(counters);
    if (!feed->curve)
        show(feed, NULL, _("Working out the value by starting counter…"));
    Request *request = g_new(Request, 1);
    *request = (Request){cp_model_ref(model), cp_strategy_copy(cp_session_strategy(session)), counters};
    feed->is_stale |= !follows;
    if (follows)
        cp_runner_follow(feed->runner, request);
    else
        cp_runner_submit(feed->runner, request);
}
