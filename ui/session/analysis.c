#include "ui/session/analysis.h"

#include "core/chain/solve/evaluate.h"

/* A verdict that takes longer than this is not waited for before the value is shown. */
static const double PROMPT_SECONDS = 0.3;

typedef struct {
    CpModel *model;
    CpStrategy *strategy;
    CpVerifyOptions options;
    guint generation;
} Request;

typedef struct {
    CpVerification *verification;
    gboolean is_early;
} Finding;

static void request_free(gpointer data)
{
    Request *request = data;
    cp_model_unref(request->model);
    cp_strategy_free(request->strategy);
    g_free(request);
}

static void finding_free(gpointer data)
{
    Finding *finding = data;
    g_clear_pointer(&finding->verification, cp_verification_free);
    g_free(finding);
}

static void post(CpJob *job, CpVerification *verification, gboolean is_early)
{
    Finding *finding = g_new(Finding, 1);
    *finding = (Finding){verification, is_early};
    cp_job_post(job, finding);
}

/* It is the answer, though a fraction may yet join it. */
static void post_preview(CpVerification *verification, gpointer job)
{
    post(job, verification, FALSE);
}

static CpVerification *verify_within(CpJob *job, const Request *request, const CpControl *control)
{
    return cp_verify_with_preview(request->model, request->model->asked, request->strategy, &request->options,
                                  control, post_preview, job);
}

static CpVerification *verify(CpJob *job, const Request *request)
{
    const CpControl *control = cp_job_control(job);
    if (request->model->asked->has_threshold) {
        const CpControl prompt = cp_control_within(control, PROMPT_SECONDS);
        g_autoptr(CpVerification) first = verify_within(job, request, &prompt);
        if (first->reason == NULL || !cp_control_stopped(&prompt) || cp_control_stopped(control))
            return g_steal_pointer(&first);
        if (cp_value_has_digits(&first->value, request->options.digits))
            post(job, g_steal_pointer(&first), TRUE);
    }
    return verify_within(job, request, control);
}

static gpointer work(CpJob *job, gconstpointer data)
{
    const Request *request = data;
    post(job, verify(job, request), FALSE);

    const guint n_cells = request->strategy->partition->n_intervals * request->model->n_states;
    g_autoptr(GArray) reached = g_array_new(FALSE, TRUE, sizeof(gboolean));
    g_array_set_size(reached, n_cells);
    if (!cp_evaluate_reached(&g_array_index(reached, gboolean, 0), request->model, request->model->asked,
                             request->strategy, cp_job_control(job), NULL))
        return NULL;
    return g_steal_pointer(&reached);
}

static void forget_progress(CpAnalysis *analysis)
{
    analysis->stage = NULL;
    analysis->fraction = -1;
}

static void found(gpointer owner, gpointer part, gconstpointer data)
{
    CpAnalysis *analysis = owner;
    Finding *finding = part;
    const Request *request = data;
    const gboolean is_present = request->generation == analysis->generation;

    if (!finding->is_early) {
        g_autoptr(CpVerification) early = g_steal_pointer(&analysis->early);
        /* A stop can catch the second attempt before it has got as far as the first. */
        if (early != NULL && !cp_value_has_digits(&finding->verification->value, request->options.digits))
            cp_value_set(&finding->verification->value, &early->value);
        g_clear_pointer(&analysis->verification, cp_verification_free);
        analysis->verification = g_steal_pointer(&finding->verification);
        analysis->is_stale = !is_present;
        forget_progress(analysis);
    } else if (is_present) {
        analysis->early = g_steal_pointer(&finding->verification);
    }
    finding_free(finding);
    analysis->changed(analysis->owner);
}

static void done(gpointer owner, gpointer result, gconstpointer data)
{
    CpAnalysis *analysis = owner;
    const Request *request = data;
    g_autoptr(GArray) reached = result;
    if (request->generation != analysis->generation)
        return;
    analysis->reached = g_steal_pointer(&reached);
    analysis->changed(analysis->owner);
}

static void progress(gpointer owner, const char *stage, double fraction)
{
    CpAnalysis *analysis = owner;
    if (!analysis->is_stale)
        return;
    analysis->stage = stage;
    analysis->fraction = fraction;
    analysis->changed(analysis->owner);
}

static const CpJobKind ANALYSE = {
    .work = work,
    .done = done,
    .partial = found,
    .progress = progress,
    .free_request = request_free,
    .free_result = (GDestroyNotify)g_array_unref,
    .free_part = finding_free,
};

CpAnalysis *cp_analysis_new(void (*changed)(gpointer owner), gpointer owner)
{
    CpAnalysis *analysis = g_new0(CpAnalysis, 1);
    analysis->runner = cp_runner_new(&ANALYSE, analysis);
    analysis->changed = changed;
    analysis->owner = owner;
    forget_progress(analysis);
    return analysis;
}

void cp_analysis_free(CpAnalysis *analysis)
{
    cp_analysis_clear(analysis);
    cp_runner_free(analysis->runner);
    g_free(analysis);
}

static void outdate(CpAnalysis *analysis)
{
    analysis->generation++;
    g_clear_pointer(&analysis->early, cp_verification_free);
    g_clear_pointer(&analysis->reached, g_array_unref);
    forget_progress(analysis);
}

void cp_analysis_start(CpAnalysis *analysis, const CpModel *model, const CpStrategy *strategy,
                       const CpVerifyOptions *options, gboolean in_drag)
{
    outdate(analysis);
    analysis->is_stale = TRUE;

    Request *request = g_new(Request, 1);
    *request = (Request){cp_model_ref(model), cp_strategy_copy(strategy), *options, analysis->generation};
    if (in_drag)
        cp_runner_follow(analysis->runner, request);
    else
        cp_runner_submit(analysis->runner, request);
}

void cp_analysis_clear(CpAnalysis *analysis)
{
    cp_runner_cancel(analysis->runner);
    outdate(analysis);
    g_clear_pointer(&analysis->verification, cp_verification_free);
    analysis->is_stale = FALSE;
}
