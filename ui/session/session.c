#include "ui/session/session.h"

#include "core/decide/z3-client.h"
#include "core/edit/strategy/strategies.h"
#include "ui/session/analysis.h"
#include "ui/session/compilation.h"
#include "ui/session/history.h"
#include "ui/session/meaning.h"

enum {
    USUAL_DIGITS = 15
};

struct _CpSession {
    GObject parent_instance;
    CpHistory *history;
    CpModel *model; /* of what is shown */
    gboolean is_previewing;
    CpCompilation *compilation;
    gboolean is_compiling; /* the model is a part of what a worker will give */
    CpStrategy *strategy;
    CpFaults *obstacles;
    CpAnalysis *analysis;
    guint digits;
    char *token;
};

G_DEFINE_FINAL_TYPE(CpSession, cp_session, G_TYPE_OBJECT)

typedef enum {
    OPENED,
    CHANGED,
    MEANING_CHANGED,
    ANALYSIS_CHANGED,
    HISTORY_CHANGED,
    TOKEN_CHANGED,
    MESSAGE,
    REVEAL,
    N_SIGNALS,
} Signal;

static guint signals[N_SIGNALS];

static void emit(CpSession *session, Signal signal)
{
    g_signal_emit(session, signals[signal], 0);
}

static void analyse(CpSession *session)
{
    const CpVerifyOptions options = {.digits = session->digits, .z3_helper = cp_session_z3_helper()};
    if (session->strategy != NULL)
        cp_analysis_start(session->analysis, session->model, session->strategy, &options,
                          session->is_previewing);
    else
        cp_analysis_clear(session->analysis);
}

static void choose_strategy(CpSession *session)
{
    g_clear_pointer(&session->strategy, cp_strategy_free);
    g_clear_pointer(&session->obstacles, cp_faults_free);
    session->obstacles = cp_faults_new();
    if (cp_model_is_sound(session->model)) {
        session->strategy = cp_model_choose_strategy(session->model, NULL, session->obstacles);
        return;
    }
    for (guint i = 0; i < cp_faults_count(session->model->faults); i++) {
        const CpFault *fault = cp_faults_get(session->model->faults, i);
        if (fault->severity == CP_FAULT_ERROR)
            cp_faults_add(session->obstacles, fault->severity, fault->line_id, fault->line, fault->column,
                          "%s", fault->message);
    }
}

static void show(CpSession *session, const CpModel *model, gboolean is_whole, gboolean is_preview)
{
    const gboolean preview_ends = session->is_previewing && !is_preview;
    if (model == session->model && is_preview == session->is_previewing)
        return;
    /* The old model outlives the signals, for handlers that still point into it. */
    g_autoptr(CpModel) old = session->model;
    session->model = cp_model_ref(model);
    const gboolean meaning_changed =
        session->is_compiling || !is_whole || !cp_models_mean_the_same(old, model);
    session->is_compiling = !is_whole;
    session->is_previewing = is_preview;

    if (meaning_changed)
        choose_strategy(session);
    /* The last request of a drag may still be queueing behind a slow one. */
    if (meaning_changed || (preview_ends && session->analysis->is_stale))
        analyse(session);
    emit(session, CHANGED);
    if (meaning_changed) {
        emit(session, MEANING_CHANGED);
        emit(session, ANALYSIS_CHANGED);
    }
}

/* Compiles only if the model shown is not the document's already. */
static CpModel *model_of(CpSession *session, const CpDocument *document, gboolean *is_whole)
{
    *is_whole = !session->is_compiling;
    if (document == session->model->document)
        return cp_model_ref(session->model);
    if (!session->is_compiling && cp_documents_compile_alike(session->model->document, document))
        return cp_model_with_document(session->model, document);
    return cp_compile_briefly(document, is_whole);
}

/* `model` is that of the present step. Where it is not whole, a worker goes on with it. */
static void show_step(CpSession *session, const CpModel *model, gboolean is_whole, CpCompileMode mode)
{
    if (is_whole)
        cp_compilation_cancel(session->compilation);
    else if (model != session->model)
        cp_compilation_start(session->compilation, model->document, mode);
    show(session, model, is_whole, FALSE);
    emit(session, HISTORY_CHANGED);
}

static void show_present(CpSession *session)
{
    gboolean is_whole = FALSE;
    g_autoptr(CpModel) model = model_of(session, cp_session_committed(session), &is_whole);
    show_step(session, model, is_whole, CP_COMPILE_AS_IT_IS);
}

static void compiled(gpointer owner, const CpModel *model)
{
    CpSession *session = owner;
    if (!session->is_compiling) {
        show(session, model, TRUE, TRUE);
        return;
    }
    /* What completes an edit is a part of its step, unless that was saved meanwhile. */
    if (model->document != cp_session_committed(session) && cp_session_is_dirty(session))
        cp_history_amend(session->history, model->document);
    else if (model->document != cp_session_committed(session))
        cp_history_push(session->history, model->document, NULL);
    show_step(session, model, TRUE, CP_COMPILE_AS_IT_IS);
}

static void show_opened(CpSession *session, const CpModel *model)
{
    g_autoptr(CpModel) old = session->model;
    session->model = cp_model_ref(model);
    session->is_previewing = session->is_compiling = FALSE;
    cp_compilation_cancel(session->compilation);
    session->digits = USUAL_DIGITS;
    choose_strategy(session);
    cp_analysis_clear(session->analysis);
    analyse(session);
    g_clear_pointer(&session->token, g_free);
    for (Signal signal = OPENED; signal <= TOKEN_CHANGED; signal++)
        emit(session, signal);
}

static void analysis_changed(gpointer session)
{
    emit(session, ANALYSIS_CHANGED);
}

static void cp_session_finalize(GObject *object)
{
    CpSession *session = CP_SESSION(object);
    cp_analysis_free(session->analysis);
    cp_compilation_free(session->compilation);
    cp_history_free(session->history);
    cp_model_unref(session->model);
    g_clear_pointer(&session->strategy, cp_strategy_free);
    cp_faults_free(session->obstacles);
    g_free(session->token);
    G_OBJECT_CLASS(cp_session_parent_class)->finalize(object);
}

static void cp_session_class_init(CpSessionClass *class)
{
    static const char *const names[N_SIGNALS] = {
        "opened",          "changed",       "meaning-changed", "analysis-changed",
        "history-changed", "token-changed", "message",         "reveal",
    };
    G_OBJECT_CLASS(class)->finalize = cp_session_finalize;
    for (Signal signal = OPENED; signal < N_SIGNALS; signal++)
        signals[signal] =
            g_signal_new(names[signal], CP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                         signal >= MESSAGE ? 1 : 0, signal == MESSAGE ? G_TYPE_STRING : G_TYPE_UINT);
}

static void cp_session_init(CpSession *session)
{
    g_autoptr(CpDocument) empty = cp_document_new();
    session->history = cp_history_new(empty, TRUE);
    session->model = cp_model_compile(empty, NULL);
    session->analysis = cp_analysis_new(analysis_changed, session);
    session->compilation = cp_compilation_new(compiled, session);
    session->digits = USUAL_DIGITS;
    choose_strategy(session);
}

CpSession *cp_session_new(void)
{
    return g_object_new(CP_TYPE_SESSION, NULL);
}

void cp_session_open(CpSession *session, const CpDocument *document, gboolean is_saved)
{
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    cp_session_open_model(session, model, is_saved);
}

void cp_session_open_model(CpSession *session, const CpModel *model, gboolean is_saved)
{
    cp_history_free(session->history);
    session->history = cp_history_new(model->document, is_saved);
    show_opened(session, model);
}

void cp_session_reload(CpSession *session, const CpModel *model)
{
    cp_history_push(session->history, model->document, NULL);
    cp_history_mark_saved(session->history, model->document);
    show_opened(session, model);
}

const CpDocument *cp_session_document(CpSession *session)
{
    return session->model->document;
}

const CpModel *cp_session_model(CpSession *session)
{
    return session->model;
}

const CpDocument *cp_session_committed(CpSession *session)
{
    return cp_history_present(session->history);
}

void cp_session_commit(CpSession *session, const CpDocument *document)
{
    cp_session_commit_run(session, document, NULL);
}

void cp_session_commit_run(CpSession *session, const CpDocument *document, const char *gesture)
{
    if (cp_document_equal(document, cp_session_committed(session))) {
        show_present(session);
        return;
    }
    gboolean is_whole = FALSE;
    g_autoptr(CpModel) edited = model_of(session, document, &is_whole);
    g_autoptr(CpDocument) completed =
        is_whole ? cp_edit_complete_strategies(edited) : cp_document_ref(document);
    /* Completing may take the edit back, and a step that changes nothing is none. */
    if (!cp_document_equal(completed, cp_session_committed(session)))
        cp_history_push(session->history, completed, gesture);
    if (cp_session_committed(session) == document)
        show_step(session, edited, is_whole, CP_COMPILE_COMPLETING);
    else
        show_present(session);
}

void cp_session_commit_typed(CpSession *session, const CpDocument *document, const char *gesture)
{
    if (!cp_document_equal(document, cp_session_committed(session)))
        cp_history_push(session->history, document, gesture);
    show_present(session);
}

gboolean cp_session_take(CpSession *session, CpDocument *edited, GError **error)
{
    if (edited != NULL) {
        cp_session_commit(session, edited);
        cp_document_unref(edited);
        return TRUE;
    }
    cp_session_cancel_preview(session);
    if (error != NULL && *error != NULL)
        cp_session_say(session, "%s", (*error)->message);
    g_clear_error(error);
    return FALSE;
}

void cp_session_amend(CpSession *session, const CpDocument *document)
{
    cp_history_amend(session->history, document);
    show_present(session);
}

void cp_session_preview(CpSession *session, const CpDocument *document)
{
    if (session->is_compiling)
        return;
    gboolean is_whole = FALSE;
    g_autoptr(CpModel) model = model_of(session, document, &is_whole);
    if (!is_whole) {
        cp_compilation_start(session->compilation, document, CP_COMPILE_IN_DRAG);
        return;
    }
    cp_compilation_cancel(session->compilation);
    show(session, model, TRUE, TRUE);
}

void cp_session_cancel_preview(CpSession *session)
{
    show_present(session);
}

gboolean cp_session_is_compiling(CpSession *session)
{
    return session->is_compiling;
}

gboolean cp_session_is_previewing(CpSession *session)
{
    return session->is_previewing;
}

gboolean cp_session_can_undo(CpSession *session)
{
    return cp_history_can_step(session->history, -1);
}

gboolean cp_session_can_redo(CpSession *session)
{
    return cp_history_can_step(session->history, 1);
}

void cp_session_undo(CpSession *session)
{
    cp_history_step(session->history, -1);
    show_present(session);
}

void cp_session_redo(CpSession *session)
{
    cp_history_step(session->history, 1);
    show_present(session);
}

gboolean cp_session_is_dirty(CpSession *session)
{
    return cp_history_is_dirty(session->history);
}

void cp_session_mark_saved(CpSession *session, const CpDocument *document)
{
    cp_history_mark_saved(session->history, document);
    emit(session, HISTORY_CHANGED);
}

const CpStrategy *cp_session_strategy(CpSession *session)
{
    return session->strategy;
}

const CpFaults *cp_session_obstacles(CpSession *session)
{
    return session->obstacles;
}

const CpVerification *cp_session_verification(CpSession *session)
{
    return session->analysis->verification;
}

gboolean cp_session_is_analysing(CpSession *session)
{
    return cp_runner_is_busy(session->analysis->runner);
}

gboolean cp_session_is_stale(CpSession *session)
{
    return session->analysis->is_stale;
}

const CpValue *cp_session_early_value(CpSession *session)
{
    return session->analysis->early != NULL ? &session->analysis->early->value : NULL;
}

const char *cp_session_progress(CpSession *session, double *fraction)
{
    if (fraction != NULL)
        *fraction = session->analysis->fraction;
    return session->analysis->stage;
}

void cp_session_stop_analysis(CpSession *session)
{
    cp_runner_stop(session->analysis->runner);
}

void cp_session_set_digits(CpSession *session, guint digits)
{
    session->digits = digits;
    analyse(session);
    emit(session, ANALYSIS_CHANGED);
}

guint cp_session_digits(CpSession *session)
{
    return session->digits;
}

gboolean cp_session_is_unreached(CpSession *session, guint interval, guint state)
{
    const GArray *reached = session->analysis->reached;
    const guint64 cell = (guint64)interval * session->model->n_states + state;
    return reached != NULL && cell < reached->len && !g_array_index(reached, gboolean, cell);
}

const char *cp_session_z3_helper(void)
{
    static char *helper;
    static gsize has_looked;
    if (g_once_init_enter(&has_looked)) {
        helper = cp_z3_find_helper();
        g_once_init_leave(&has_looked, TRUE);
    }
    return helper;
}

void cp_session_say(CpSession *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_signal_emit(session, signals[MESSAGE], 0, text);
}

void cp_session_reveal(CpSession *session, CpLineId line_id)
{
    g_signal_emit(session, signals[REVEAL], 0, line_id);
}

const char *cp_session_token(CpSession *session)
{
    return session->token;
}

void cp_session_set_token(CpSession *session, const char *state)
{
    g_autofree char *old = session->token;
    session->token = g_strdup(state);
    emit(session, TOKEN_CHANGED);
}
