#include "ui/synthesis/panel.h"

#include <glib/gi18n.h>

#include "core/edit/strategy/adopt.h"
#include "ui/session/job.h"
#include "ui/synthesis/form.h"
#include "ui/synthesis/gauge.h"
#include "ui/synthesis/search.h"
#include "ui/widgets/built-in.h"
#include "ui/widgets/rows.h"

enum {
    CLOCK_MILLISECONDS = 200,
    CARD_ROOM = 170, /* under the button */
};

struct _CpSynthesisPanel {
    GtkBox parent;
    CpSession *session;
    CpRunner *runner;
    GtkWidget *settings, *button, *card, *headline, *clock, *figures, *value, *limit, *best, *gauge, *detail,
        *note, *why, *add;

    CpModel *origin;  /* what the search under way, or the last, was about; NULL if the card tells of none */
    gboolean decides; /* so that the threshold is part of what it was about */
    gint64 started;
    guint clock_source, retry_source;
    CpSynthesis *waiting; /* a result that has not joined the document yet */
};

G_DEFINE_FINAL_TYPE(CpSynthesisPanel, cp_synthesis_panel, GTK_TYPE_BOX)

/* One of the two is NULL. */
typedef struct {
    CpSynthesis *synthesis;
    GError *error;
} Outcome;

static void outcome_free(Outcome *outcome)
{
    g_clear_pointer(&outcome->synthesis, cp_synthesis_free);
    g_clear_error(&outcome->error);
    g_free(outcome);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Outcome, outcome_free)

static void post_progress(const CpSynthesis *so_far, gpointer job)
{
    cp_job_post(job, cp_synthesis_copy(so_far));
}

static gpointer run_search(CpJob *job, gconstpointer request)
{
    const CpSearch *search = request;
    const CpSynthOptions options = {.optimise = !search->decides,
                                    .digits = search->digits,
                                    .z3_helper = cp_session_z3_helper(),
                                    .progress = post_progress,
                                    .progress_data = job,
                                    .compares = TRUE};
    Outcome *outcome = g_new0(Outcome, 1);
    outcome->synthesis = cp_synthesise(search->model, search->model->asked, search->strategy_class, &options,
                                       cp_job_control(job), &outcome->error);
    return outcome;
}

static void show_headline(CpSynthesisPanel *self, const char *headline, CpTone tone, const char *detail)
{
    static const char *const classes[] = {[CP_TONE_PLAIN] = NULL,
                                          [CP_TONE_GOOD] = "success",
                                          [CP_TONE_WARNING] = "warning",
                                          [CP_TONE_BAD] = "error"};
    gtk_widget_set_css_classes(self->headline, (const char *[]){"heading", classes[tone], NULL});
    cp_label_show(self->headline, headline);
    cp_label_show(self->detail, detail);
    gtk_widget_show(self->card);
}

static void show_refusal(CpSynthesisPanel *self, const GError *error)
{
    g_autofree char *sentence = cp_sentence(error->message);
    g_clear_pointer(&self->origin, cp_model_unref);
    gtk_widget_hide(self->figures);
    cp_label_show(self->clock, NULL);
    show_headline(self, _("Cannot search"), CP_TONE_BAD, sentence);
}

static double elapsed(const CpSynthesisPanel *self)
{
    return (double)(g_get_monotonic_time() - self->started) / G_USEC_PER_SEC;
}

static gboolean show_time(gpointer data)
{
    CpSynthesisPanel *self = data;
    const double seconds = elapsed(self);
    g_autofree char *text = seconds < 60
                                ? g_strdup_printf("%.1f s", seconds)
                                : g_strdup_printf(_("%d min %02d s"), (int)seconds / 60, (int)seconds % 60);
    cp_label_show(self->clock, text);
    cp_gap_gauge_set_time(CP_GAP_GAUGE(self->gauge), seconds);
    return G_SOURCE_CONTINUE;
}

static void show_figures(CpSynthesisPanel *self, const CpSynthesis *so_far)
{
    const gboolean maximises = self->origin->asked->direction == CP_MAXIMISE;
    g_autofree char *value = cp_search_value_text(so_far);
    g_autofree char *limit = cp_search_limit_text(self->origin, so_far);
    g_autofree char *bound = g_strconcat(maximises ? "≤ " : "≥ ", limit, NULL);
    cp_label_show(self->value, value);
    cp_label_show(self->limit, bound);
    gtk_widget_show(self->figures);
    /* Once it is optimal, the limit would only repeat the value. */
    gtk_widget_set_visible(gtk_widget_get_parent(self->limit), !so_far->optimal);
    if (so_far->strategy == NULL)
        return;
    cp_auto_arf(far_end);
    (maximises ? cp_value_upper : cp_value_lower)(far_end, &so_far->limit);
    cp_gap_gauge_add(CP_GAP_GAUGE(self->gauge), elapsed(self), cp_value_double(&so_far->value),
                     arf_get_d(far_end, ARF_RND_NEAR));
}

static void show_best(CpSynthesisPanel *self, const char *best_of_all)
{
    cp_label_set(self->best, best_of_all);
    gtk_widget_set_visible(gtk_widget_get_parent(self->best), best_of_all != NULL);
}

static void show_button(CpSynthesisPanel *self, gboolean is_running)
{
    gtk_button_set_label(GTK_BUTTON(self->button), is_running ? _("Stop") : _("Synthesise"));
    gtk_widget_set_tooltip_text(self->button, is_running
                                                  ? _("Stop, and keep the best strategy so far (Ctrl+Enter)")
                                                  : _("Search for a strategy (Ctrl+Enter)"));
    gtk_widget_remove_css_class(self->button, is_running ? "suggested-action" : "destructive-action");
    gtk_widget_add_css_class(self->button, is_running ? "destructive-action" : "suggested-action");
    g_clear_handle_id(&self->clock_source, g_source_remove);
    if (is_running)
        self->clock_source = g_timeout_add(CLOCK_MILLISECONDS, show_time, self);
}

/* What was proved holds for the model as it was when the search began. */
static void show_currency(CpSynthesisPanel *self)
{
    if (self->waiting || cp_session_is_compiling(self->session))
        return;
    const CpModel *model = cp_session_model(self->session);
    const gboolean is_current =
        self->origin == NULL ||
        (cp_model_same_problem(self->origin, model) &&
         (!self->decides ||
          (model->asked->has_threshold && model->asked->comparison == self->origin->asked->comparison &&
           fmpq_equal(model->asked->threshold, self->origin->asked->threshold))));
    cp_label_show(self->note,
                  is_current ? NULL : _("These figures are for the model as it was before your edits."));
    gtk_widget_set_opacity(self->headline, is_current ? 1 : 0.55);
    gtk_widget_set_opacity(self->figures, is_current ? 1 : 0.55);
}

static gboolean retry_adding(gpointer data);

static void add_result(CpSynthesisPanel *self)
{
    g_clear_handle_id(&self->retry_source, g_source_remove);
    /* A commit would cut short the drag that the user is in. */
    if (cp_session_is_previewing(self->session) || cp_session_is_compiling(self->session)) {
        self->retry_source = g_timeout_add(CLOCK_MILLISECONDS, retry_adding, self);
        return;
    }
    g_autoptr(GError) error = NULL;
    g_autofree char *name = NULL;
    g_autoptr(CpDocument) document = cp_edit_adopt_strategy(cp_session_model(self->session), self->origin,
                                                            self->waiting->strategy, &name, &error);
    gtk_widget_set_visible(self->add, document == NULL);
    if (document == NULL) {
        g_autofree char *text = g_strdup_printf(
            _("The strategy is not in the list: %s. Undo or mend that, then add it."), error->message);
        cp_label_show(self->note, text);
        return;
    }
    g_clear_pointer(&self->waiting, cp_synthesis_free);
    cp_session_commit(self->session, document);
    g_autofree char *detail =
        g_strdup_printf(_("%s Listed as “%s”."), gtk_label_get_text(GTK_LABEL(self->detail)), name);
    cp_label_show(self->detail, detail);
    show_currency(self);
}

static gboolean retry_adding(gpointer data)
{
    CpSynthesisPanel *self = data;
    self->retry_source = 0;
    add_result(self);
    return G_SOURCE_REMOVE;
}

static void on_progress(gpointer owner, gpointer part, gconstpointer request)
{
    g_autoptr(CpSynthesis) so_far = part;
    show_figures(owner, so_far);
}

static void on_done(gpointer owner, gpointer result, gconstpointer request)
{
    CpSynthesisPanel *self = owner;
    g_autoptr(Outcome) outcome = result;
    show_button(self, FALSE);
    if (outcome->error) {
        show_refusal(self, outcome->error);
        return;
    }
    const CpSynthesis *synthesis = outcome->synthesis;
    g_auto(CpSearchSummary) summary;
    cp_search_summarise(&summary, request, synthesis);
    show_headline(self, summary.headline, summary.tone, summary.detail);
    show_figures(self, synthesis);
    show_best(self, summary.best_of_all);
    show_time(self);
    gtk_widget_set_visible(self->figures, synthesis->strategy != NULL);
    gtk_widget_set_visible(self->why, synthesis->strategy != NULL);
    if (synthesis->strategy != NULL &&
        synthesis->verdict != (synthesis->is_universal ? CP_VERDICT_YES : CP_VERDICT_NO)) {
        self->waiting = g_steal_pointer(&outcome->synthesis);
        add_result(self);
    }
}

static const CpJobKind search_job = {.work = run_search,
                                     .done = on_done,
                                     .partial = on_progress,
                                     .free_request = (GDestroyNotify)cp_search_free,
                                     .free_result = (GDestroyNotify)outcome_free,
                                     .free_part = (GDestroyNotify)cp_synthesis_free};

static void forget(CpSynthesisPanel *self)
{
    g_clear_handle_id(&self->clock_source, g_source_remove);
    g_clear_handle_id(&self->retry_source, g_source_remove);
    g_clear_pointer(&self->origin, cp_model_unref);
    g_clear_pointer(&self->waiting, cp_synthesis_free);
}

static void reset(CpSynthesisPanel *self)
{
    cp_runner_cancel(self->runner);
    forget(self);
    show_button(self, FALSE);
    show_currency(self);
    show_best(self, NULL);
    cp_gap_gauge_reset(CP_GAP_GAUGE(self->gauge));
    gtk_widget_hide(self->card);
    gtk_widget_hide(self->figures);
    gtk_widget_hide(self->why);
    gtk_widget_hide(self->add);
}

static void on_meaning_changed(CpSynthesisPanel *self)
{
    if (self->origin == NULL)
        gtk_widget_hide(self->card);
    show_currency(self);
}

/* In a low window, the card would appear out of sight. */
static void scroll_to_card(CpSynthesisPanel *self)
{
    GtkWidget *scroller = gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_SCROLLED_WINDOW);
    graphene_rect_t button;
    if (scroller == NULL || !gtk_widget_compute_bounds(self->button, scroller, &button))
        return;
    GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller));
    const double top = gtk_adjustment_get_value(adjustment) + button.origin.y;
    gtk_adjustment_clamp_page(adjustment, top, top + button.size.height + CARD_ROOM);
}

static void start_or_stop(CpSynthesisPanel *self)
{
    if (cp_runner_is_busy(self->runner)) {
        cp_runner_stop(self->runner);
        return;
    }
    if (cp_session_is_compiling(self->session)) {
        cp_session_say(self->session, _("The model is still being read"));
        return;
    }
    reset(self);
    scroll_to_card(self);
    g_autoptr(GError) error = NULL;
    CpSearch *search =
        cp_search_new(cp_session_model(self->session), cp_session_digits(self->session), &error);
    if (search == NULL) {
        show_refusal(self, error);
        return;
    }
    self->origin = cp_model_ref(search->model);
    self->decides = search->decides;
    self->started = g_get_monotonic_time();
    show_headline(self, _("Searching…"), CP_TONE_PLAIN, NULL);
    show_button(self, TRUE);
    show_time(self);
    cp_runner_submit(self->runner, search);
}

static gboolean on_shortcut(GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
    CpSynthesisPanel *self = CP_SYNTHESIS_PANEL(widget);
    /* Taking the focus commits what is being typed. */
    gtk_widget_grab_focus(self->button);
    start_or_stop(self);
    return TRUE;
}

static void cp_synthesis_panel_init(CpSynthesisPanel *self)
{
    self->runner = cp_runner_new(&search_job, self);
    gtk_widget_init_template(GTK_WIDGET(self));

    GtkShortcutController *shortcuts = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
    gtk_shortcut_controller_set_scope(shortcuts, GTK_SHORTCUT_SCOPE_GLOBAL);
    gtk_shortcut_controller_add_shortcut(
        shortcuts, gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Return, GDK_CONTROL_MASK),
                                    gtk_callback_action_new(on_shortcut, NULL, NULL)));
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(shortcuts));
}

static void cp_synthesis_panel_dispose(GObject *object)
{
    CpSynthesisPanel *self = CP_SYNTHESIS_PANEL(object);
    g_clear_pointer(&self->runner, cp_runner_free);
    forget(self);
    if (self->session)
        g_signal_handlers_disconnect_by_data(self->session, self);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(cp_synthesis_panel_parent_class)->dispose(object);
}

static void cp_synthesis_panel_class_init(CpSynthesisPanelClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_synthesis_panel_dispose;
    g_type_ensure(CP_TYPE_GAP_GAUGE);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, CP_RESOURCES "/synthesis.ui");
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, settings);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, button);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, card);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, headline);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, clock);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, figures);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, value);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, limit);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, best);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, gauge);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, detail);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, note);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, why);
    gtk_widget_class_bind_template_child(widget_class, CpSynthesisPanel, add);
    gtk_widget_class_bind_template_callback(widget_class, start_or_stop);
    gtk_widget_class_bind_template_callback(widget_class, add_result);
}

GtkWidget *cp_synthesis_panel_new(CpSession *session)
{
    CpSynthesisPanel *self = g_object_new(CP_TYPE_SYNTHESIS_PANEL, NULL);
    self->session = g_object_ref(session);
    cp_search_form_fill(cp_section_init(GTK_BOX(self->settings), _("Synthesis")), session);
    g_signal_connect_swapped(session, "opened", G_CALLBACK(reset), self);
    g_signal_connect_swapped(session, "meaning-changed", G_CALLBACK(on_meaning_changed), self);
    reset(self);
    return GTK_WIDGET(self);
}
