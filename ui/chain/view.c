#include "ui/chain/view.h"

#include <glib/gi18n.h>

#include "ui/chain/canvas.h"
#include "ui/chain/stepper.h"
#include "ui/draw/chain/explain.h"
#include "ui/draw/chain/figure/advice.h"
#include "ui/session/job.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/style.h"

enum {
    PATIENCE_MILLISECONDS = 300, /* work that ends sooner shows no progress */
};

struct _CpChainView {
    GtkBox parent;
    CpSession *session;
    CpRunner *runner;
    CpChainCanvas *canvas;
    GtkWidget *status, *retry, *busy, *stage, *heading, *explanation, *all, *zoom_out, *fit, *zoom_in;
    GtkWidget *stepwise, *together, *stepper;
    CpChainUpdates updates; /* of the chain that was last asked for */
    gboolean is_stale;      /* the chain of the present model has not been asked for */
    guint busy_source;
};

G_DEFINE_FINAL_TYPE(CpChainView, cp_chain_view, GTK_TYPE_BOX)

typedef struct {
    CpModel *model;
    CpStrategy *strategy;
    CpChainUpdates updates;
    int width, height; /* of the canvas; 0 while a drag wants the chain at once */
} Request;

/* One of the two is NULL. */
typedef struct {
    CpChainDiagram *diagram;
    GError *error;
} Built;

static void request_free(Request *request)
{
    cp_model_unref(request->model);
    cp_strategy_free(request->strategy);
    g_free(request);
}

static void built_free(Built *built)
{
    g_clear_pointer(&built->diagram, cp_chain_diagram_free);
    g_clear_error(&built->error);
    g_free(built);
}

static gpointer build(CpJob *job, gconstpointer data)
{
    const Request *request = data;
    Built *built = g_new0(Built, 1);
    built->diagram = cp_chain_diagram_new(request->model, request->model->asked, request->strategy,
                                          request->updates, cp_job_control(job), &built->error);
    if (built->diagram != NULL && request->width > 0)
        cp_chain_advise(built->diagram, request->model->document, request->width, request->height);
    return built;
}

static void show_busy(gpointer data)
{
    CpChainView *self = data;
    self->busy_source = 0;
    gtk_widget_show(self->busy);
}

static void set_working(CpChainView *self, gboolean is_working)
{
    gtk_widget_set_opacity(GTK_WIDGET(self->canvas), is_working ? 0.55 : 1);
    if (!is_working) {
        g_clear_handle_id(&self->busy_source, g_source_remove);
        gtk_widget_hide(self->busy);
    } else if (self->busy_source == 0) {
        self->busy_source = g_timeout_add_once(PATIENCE_MILLISECONDS, show_busy, self);
    }
}

static void show_obstacle(CpChainView *self, const char *title, const char *cause, gboolean can_retry)
{
    g_autofree char *sentence = cp_sentence(cause);
    g_autofree char *markup = g_markup_escape_text(sentence, -1);
    adw_status_page_set_title(ADW_STATUS_PAGE(self->status), title);
    adw_status_page_set_description(ADW_STATUS_PAGE(self->status), markup);
    gtk_widget_set_visible(self->retry, can_retry);
    gtk_widget_show(self->status);
    cp_chain_canvas_show(self->canvas, NULL);
}

static void on_built(gpointer owner, gpointer result, gconstpointer request)
{
    CpChainView *self = owner;
    Built *built = result;
    set_working(self, cp_runner_is_busy(self->runner));
    if (built->diagram)
        cp_chain_canvas_show(self->canvas, g_steal_pointer(&built->diagram));
    else
        show_obstacle(self, _("The chain was not built"), built->error->message, TRUE);
    built_free(built);
}

static void on_progress(gpointer owner, const char *stage, double fraction)
{
    const CpChainView *self = owner;
    g_autofree char *text = fraction < 0 ? g_strdup(_("Building the chain…"))
                                         : g_strdup_printf(_("Building the chain… %.0f%%"), 100 * fraction);
    gtk_label_set_text(GTK_LABEL(self->stage), text);
}

static const CpJobKind build_job = {.work = build,
                                    .done = on_built,
                                    .progress = on_progress,
                                    .free_request = (GDestroyNotify)request_free,
                                    .free_result = (GDestroyNotify)built_free};

/* A view that has only just been shown has no size yet, but the stack of views has. */
static void measure_canvas(CpChainView *self, int *width, int *height)
{
    const int usual_bar = 58;
    GtkWidget *canvas = GTK_WIDGET(self->canvas), *stack = gtk_widget_get_parent(GTK_WIDGET(self));
    const gboolean has_size = gtk_widget_get_width(canvas) > 0;
    *width = gtk_widget_get_width(has_size ? canvas : stack);
    *height = MAX(has_size ? gtk_widget_get_height(canvas) : gtk_widget_get_height(stack) - usual_bar, 1);
}

static void rebuild(CpChainView *self)
{
    const CpStrategy *strategy = cp_session_strategy(self->session);
    self->updates = cp_chain_updates(cp_session_document(self->session));
    self->is_stale = !gtk_widget_get_mapped(GTK_WIDGET(self));
    if (self->is_stale || strategy == NULL) {
        cp_runner_cancel(self->runner);
        set_working(self, FALSE);
        const CpFault *fault =
            self->is_stale ? NULL : cp_faults_first_error(cp_session_obstacles(self->session));
        if (fault)
            show_obstacle(self, _("No chain yet"), fault->message, FALSE);
        return;
    }
    Request *request = g_new(Request, 1);
    *request = (Request){.model = cp_model_ref(cp_session_model(self->session)),
                         .strategy = cp_strategy_copy(strategy),
                         .updates = self->updates};
    if (!cp_session_is_previewing(self->session))
        measure_canvas(self, &request->width, &request->height);
    gtk_widget_hide(self->status);
    on_progress(self, NULL, -1);
    set_working(self, TRUE);
    (cp_session_is_previewing(self->session) ? cp_runner_follow : cp_runner_submit)(self->runner, request);
}

static void on_map(CpChainView *self)
{
    if (self->is_stale)
        rebuild(self);
}

static void on_opened(CpChainView *self)
{
    cp_chain_canvas_show(self->canvas, NULL);
}

static void on_stop(CpChainView *self)
{
    cp_runner_stop(self->runner);
}

static void set_line(GtkWidget *label, const char *text)
{
    if (g_str_equal(gtk_label_get_text(GTK_LABEL(label)), text))
        return;
    gtk_label_set_text(GTK_LABEL(label), text);
    gtk_widget_set_tooltip_text(label, text);
}

/* Its first two lines go in the heading, and the rest under that. */
static void show_explanation(CpChainView *self, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", 3);
    g_autofree char *heading = g_strjoin("  ·  ", lines[0], lines[1], NULL);
    set_line(self->heading, heading);
    set_line(self->explanation, lines[1] && lines[2] ? g_strdelimit(lines[2], "\n", ' ') : "");
}

static void on_explanation_changed(CpChainView *self)
{
    const CpChainViewer *viewer = cp_chain_canvas_viewer(self->canvas);
    const gboolean shows_chain = viewer && viewer->stage == CP_STAGE_CHAIN;
    gtk_widget_set_sensitive(self->zoom_out, shows_chain && viewer->zoom > 1);
    gtk_widget_set_sensitive(self->fit, shows_chain && viewer->zoom > 1);
    gtk_widget_set_sensitive(self->zoom_in, shows_chain && viewer->zoom < viewer->layout->max_zoom);
    gtk_widget_set_visible(self->stepwise, viewer && viewer->diagram->has_wide_updates);
    gtk_widget_set_visible(self->together, viewer && viewer->layout->extent->overview != NULL);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->together), viewer && viewer->layout->has_overview);
    gtk_widget_set_visible(self->stepper, viewer && viewer->diagram->lesson != NULL);
    g_autofree char *text = viewer ? cp_chain_viewer_explain(viewer) : NULL;
    if (text) {
        show_explanation(self, text);
    } else {
        g_autofree char *summary =
            viewer ? cp_chain_summary(viewer->diagram, viewer->layout->scope) : g_strdup("");
        g_autofree char *lesson =
            viewer ? cp_chain_lesson(viewer->diagram, viewer->layout->scope, viewer->layout->has_overview)
                   : g_strdup("");
        set_line(self->heading, summary);
        g_autofree char *hinted = g_strconcat(
            lesson, viewer && viewer->layout->has_overview ? _(" Point at a state for its jumps.") : "",
            NULL);
        set_line(self->explanation, hinted);
        text =
            g_strconcat(viewer && viewer->diagram->chain->is_plain ? _("Chain. ") : _("Compressed chain. "),
                        summary, NULL);
    }
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->canvas), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
}

static void show_scope(CpChainView *self)
{
    const gboolean is_all = cp_chain_scope(cp_session_document(self->session)) == CP_CHAIN_ALL;
    gtk_toggle_button_set_active(
        GTK_TOGGLE_BUTTON(is_all ? self->all : gtk_widget_get_prev_sibling(self->all)), TRUE);
}

static void follow_document(CpChainView *self)
{
    const CpChainUpdates updates = cp_chain_updates(cp_session_document(self->session));
    show_scope(self);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->stepwise), updates == CP_UPDATES_STEPWISE);
    if (updates != self->updates)
        rebuild(self);
}

static void on_stepwise_toggled(CpChainView *self)
{
    const CpChainUpdates updates = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->stepwise))
                                       ? CP_UPDATES_STEPWISE
                                       : CP_UPDATES_WHOLE;
    g_autoptr(GError) error = NULL;
    if (updates != cp_chain_updates(cp_session_document(self->session)))
        cp_session_take(self->session,
                        cp_edit_set_chain_updates(cp_session_committed(self->session), updates, &error),
                        &error);
}

/* The document says nothing where the view would choose the same by itself. */
static void on_together_toggled(CpChainView *self)
{
    const CpChainViewer *viewer = cp_chain_canvas_viewer(self->canvas);
    const gboolean is_active = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->together));
    if (viewer == NULL || is_active == viewer->layout->has_overview)
        return;
    const CpChainStates states =
        is_active == cp_chain_shows_overview(viewer->layout->extent, CP_STATES_AUTOMATIC)
            ? CP_STATES_AUTOMATIC
        : is_active ? CP_STATES_TOGETHER
                    : CP_STATES_APART;
    g_autoptr(GError) error = NULL;
    cp_session_take(self->session,
                    cp_edit_set_chain_states(cp_session_committed(self->session), states, &error), &error);
}

static void on_scope_toggled(CpChainView *self)
{
    const CpChainScope scope =
        gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->all)) ? CP_CHAIN_ALL : CP_CHAIN_REACHABLE;
    g_autoptr(GError) error = NULL;
    if (scope != cp_chain_scope(cp_session_document(self->session)))
        cp_session_take(self->session,
                        cp_edit_set_chain_scope(cp_session_committed(self->session), scope, &error), &error);
}

static void on_zoom_clicked(CpChainView *self, GtkWidget *button)
{
    cp_chain_canvas_zoom(self->canvas, button == self->fit       ? 0
                                       : button == self->zoom_in ? CP_CHAIN_ZOOM_STEP
                                                                 : 1 / CP_CHAIN_ZOOM_STEP);
}

static GtkWidget *linked_box_new(void)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(box, "linked");
    return box;
}

static GtkWidget *add_zoom_button(CpChainView *self, GtkWidget *box, const char *label,
                                  const char *description)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "child", gtk_label_new(label), "focus-on-click", FALSE, NULL);
    cp_describe(button, description);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_zoom_clicked), self);
    gtk_box_append(GTK_BOX(box), button);
    return button;
}

static GtkWidget *line_new(const char *name)
{
    return g_object_new(GTK_TYPE_LABEL, "name", name, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                        "single-line-mode", TRUE, "max-width-chars", 1, "hexpand", TRUE, NULL);
}

static GtkWidget *bar_new(CpChainView *self)
{
    self->heading = line_new("chain-heading");
    self->explanation = line_new("chain-explanation");
    gtk_widget_add_css_class(self->explanation, "caption");
    gtk_widget_add_css_class(self->explanation, "dim-label");
    /* Two lines are as high as the buttons, so the canvas holds still while the sentence changes. */
    g_object_set(self->explanation, "single-line-mode", FALSE, "wrap", TRUE, "lines", 2, NULL);

    GtkWidget *scope = linked_box_new();
    GtkWidget *reachable = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _("Reachable"), "active", TRUE,
                                        "tooltip-text", _("Only what the start can reach"), NULL);
    self->all = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _("All"), "group", reachable, "tooltip-text",
                             _("Every configuration that the chain keeps"), NULL);
    g_signal_connect_swapped(self->all, "toggled", G_CALLBACK(on_scope_toggled), self);
    gtk_box_append(GTK_BOX(scope), reachable);
    gtk_box_append(GTK_BOX(scope), self->all);

    self->stepwise = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", "±1", "valign", GTK_ALIGN_CENTER, NULL);
    cp_describe(self->stepwise, _("Show wide updates step by step"));
    g_signal_connect_swapped(self->stepwise, "toggled", G_CALLBACK(on_stepwise_toggled), self);
    self->together = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "name", "chain-together", "label", "Σ", "valign",
                                  GTK_ALIGN_CENTER, NULL);
    cp_describe(self->together, _("Take all states as one"));
    g_signal_connect_swapped(self->together, "toggled", G_CALLBACK(on_together_toggled), self);
    self->stepper = cp_chain_stepper_new(self->session);

    GtkWidget *zoom = linked_box_new();
    self->zoom_out = add_zoom_button(self, zoom, "−", _("Show fewer details"));
    self->fit = add_zoom_button(self, zoom, _("Fit"), _("Show the whole chain"));
    self->zoom_in = add_zoom_button(self, zoom, "+", _("Show more details"));

    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_box_append(GTK_BOX(row), self->explanation);
    gtk_box_append(GTK_BOX(row), scope);
    gtk_box_append(GTK_BOX(row), self->stepwise);
    gtk_box_append(GTK_BOX(row), self->together);
    gtk_box_append(GTK_BOX(row), zoom);
    gtk_box_append(GTK_BOX(row), self->stepper);
    GtkWidget *bar = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                                  "margin-start", 12, "margin-end", 8, "margin-bottom", 6, NULL);
    gtk_box_append(GTK_BOX(bar), self->heading);
    gtk_box_append(GTK_BOX(bar), row);
    return bar;
}

static GtkWidget *busy_new(CpChainView *self)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "spacing", 10, "halign", GTK_ALIGN_CENTER, "valign",
                                  GTK_ALIGN_CENTER, "visible", FALSE, NULL);
    gtk_widget_add_css_class(box, "osd");
    gtk_widget_add_css_class(box, "toolbar");
    self->stage = gtk_label_new(NULL);
    GtkWidget *stop = gtk_button_new_with_label(_("Cancel"));
    g_signal_connect_swapped(stop, "clicked", G_CALLBACK(on_stop), self);
    gtk_box_append(GTK_BOX(box), self->stage);
    gtk_box_append(GTK_BOX(box), stop);
    return box;
}

static void cp_chain_view_init(CpChainView *self)
{
    self->runner = cp_runner_new(&build_job, self);
    self->is_stale = TRUE;
    self->retry = g_object_new(GTK_TYPE_BUTTON, "label", _("Try Again"), "halign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped(self->retry, "clicked", G_CALLBACK(rebuild), self);
    self->status = g_object_new(ADW_TYPE_STATUS_PAGE, "child", self->retry, "visible", FALSE, NULL);
    gtk_widget_add_css_class(self->status, "compact");
    self->busy = busy_new(self);
    gtk_widget_add_css_class(GTK_WIDGET(self), "view");
    g_signal_connect(self, "map", G_CALLBACK(on_map), NULL);
}

static void cp_chain_view_dispose(GObject *object)
{
    CpChainView *self = CP_CHAIN_VIEW(object);
    g_clear_pointer(&self->runner, cp_runner_free);
    g_clear_handle_id(&self->busy_source, g_source_remove);
    if (self->session) {
        g_signal_handlers_disconnect_by_data(self->session, self);
        g_signal_handlers_disconnect_by_data(self->canvas, self);
        g_signal_handlers_disconnect_by_data(self->all, self);
        g_signal_handlers_disconnect_by_data(self->stepwise, self);
        g_signal_handlers_disconnect_by_data(self->together, self);
    }
    g_clear_object(&self->session);
    G_OBJECT_CLASS(cp_chain_view_parent_class)->dispose(object);
}

static void cp_chain_view_class_init(CpChainViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_chain_view_dispose;
}

GtkWidget *cp_chain_view_new(CpSession *session)
{
    CpChainView *self = g_object_new(CP_TYPE_CHAIN_VIEW, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    self->session = g_object_ref(session);
    self->canvas = CP_CHAIN_CANVAS(cp_chain_canvas_new(session));
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->canvas, "min-content-height", 200, NULL);
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", scroller, "vexpand", TRUE, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), self->status);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), self->busy);
    gtk_box_append(GTK_BOX(self), overlay);
    gtk_box_append(GTK_BOX(self), bar_new(self));

    g_signal_connect_swapped(self->canvas, "explanation-changed", G_CALLBACK(on_explanation_changed), self);
    g_signal_connect_swapped(session, "opened", G_CALLBACK(on_opened), self);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(follow_document), self);
    g_signal_connect_swapped(session, "meaning-changed", G_CALLBACK(rebuild), self);
    follow_document(self);
    on_explanation_changed(self);
    return GTK_WIDGET(self);
}
