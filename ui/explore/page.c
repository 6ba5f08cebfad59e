#include "ui/explore/page.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/explore/labels.h"
#include "ui/exchange/dialogs.h"
#include "ui/explore/plot-view.h"
#include "ui/explore/table-export.h"
#include "ui/session/meaning.h"
#include "ui/session/sample-job.h"
#include "ui/widgets/built-in.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/style.h"

/* Samples come in bursts, and the plot is made anew at most this often. */
#define REPLOT_MILLISECONDS 40
#define STALE_OPACITY 0.4

typedef struct {
    CpSession *session;
    CpRunner *runner;
    GPtrArray *samples;
    gboolean samples_are_old, needs_refresh;
    gboolean scale_was_chosen; /* by the user; until then it follows the values */
    char *question;            /* see cp_problem_text() */
    guint replot_source;
    GtkWidget *controls, *faces, *body, *refusal, *status, *spinner, *stop, *again, *logarithmic, *export;
    CpPlotView *view;
} CpExplorePagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(CpExplorePage, cp_explore_page, GTK_TYPE_BOX)

#define OWN(page) ((CpExplorePagePrivate *)cp_explore_page_get_instance_private(page))

CpSession *cp_explore_page_session(CpExplorePage *page)
{
    return OWN(page)->session;
}

gboolean cp_explore_page_is_busy(CpExplorePage *page)
{
    return cp_runner_is_busy(OWN(page)->runner) || OWN(page)->replot_source != 0;
}

static CpPlot *make_plot(CpExplorePage *page)
{
    CpExplorePagePrivate *own = OWN(page);
    CpPlot *plot = CP_EXPLORE_PAGE_GET_CLASS(page)->plot(page, own->samples);
    plot->y.is_logarithmic =
        plot->takes_logarithms &&
        (own->scale_was_chosen ? gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(own->logarithmic))
                               : cp_plot_wants_logarithms(plot));
    return plot;
}

static void replot(CpExplorePage *page)
{
    CpExplorePagePrivate *own = OWN(page);
    g_clear_handle_id(&own->replot_source, g_source_remove);
    CpPlot *plot = make_plot(page);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(own->logarithmic), plot->y.is_logarithmic);
    gtk_widget_set_visible(own->logarithmic, plot->takes_logarithms);
    gtk_widget_set_sensitive(own->export, TRUE);
    cp_plot_view_show(own->view, plot);
    gtk_widget_set_opacity(GTK_WIDGET(own->view), 1);
    gtk_stack_set_visible_child(GTK_STACK(own->faces), own->body);
}

static gboolean on_replot_due(gpointer page)
{
    OWN(page)->replot_source = 0;
    replot(page);
    return G_SOURCE_REMOVE;
}

static void show_status(CpExplorePage *page, const char *text)
{
    CpExplorePagePrivate *own = OWN(page);
    const gboolean is_busy = cp_runner_is_busy(own->runner);
    cp_label_set(own->status, text);
    cp_tooltip_set(own->status, is_busy || *text == '\0' ? NULL : text);
    gtk_spinner_set_spinning(GTK_SPINNER(own->spinner), is_busy);
    gtk_widget_set_visible(own->spinner, is_busy);
    gtk_widget_set_visible(own->stop, is_busy);
    gtk_widget_set_visible(own->again, FALSE);
}

void cp_explore_page_show(CpExplorePage *page, const char *status)
{
    show_status(page, status);
    replot(page);
}

void cp_explore_page_refuse(CpExplorePage *page, const char *format, ...)
{
    CpExplorePagePrivate *own = OWN(page);
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    cp_runner_cancel(own->runner);
    g_clear_handle_id(&own->replot_source, g_source_remove);
    cp_label_set(own->refusal, text);
    gtk_stack_set_visible_child(GTK_STACK(own->faces), own->refusal);
    gtk_widget_set_sensitive(own->export, FALSE);
    gtk_widget_set_visible(own->logarithmic, FALSE);
    show_status(page, "");
}

static void refuse_for_obstacle(CpExplorePage *page)
{
    const CpFault *fault = cp_faults_first_error(cp_session_obstacles(OWN(page)->session));
    if (cp_session_is_compiling(OWN(page)->session))
        cp_explore_page_refuse(page, _("Reading the model…"));
    else
        cp_explore_page_refuse(page, _("There is nothing to plot yet: %s"),
                               fault ? fault->message : _("the model is incomplete"));
}

const CpStrategy *cp_explore_page_need_strategy(CpExplorePage *page)
{
    const CpStrategy *strategy = cp_session_strategy(OWN(page)->session);
    if (!strategy)
        refuse_for_obstacle(page);
    return strategy;
}

static gpointer work(CpJob *job, gconstpointer request)
{
    const CpExploreTask *task = request;
    GError *error = NULL;
    const CpSink sink = cp_job_sink(job, CP_PLOT_DIGITS);
    task->run(task, &sink, &error);
    return error;
}

static void drop_old_samples(CpExplorePagePrivate *own)
{
    if (own->samples_are_old)
        g_ptr_array_set_size(own->samples, 0);
    own->samples_are_old = FALSE;
}

static void on_sample(gpointer page, gpointer sample, gconstpointer request)
{
    CpExplorePagePrivate *own = OWN(page);
    drop_old_samples(own);
    g_ptr_array_add(own->samples, sample);
    /* The more samples there are, the longer a plot takes to make. */
    if (own->replot_source == 0)
        own->replot_source = g_timeout_add(REPLOT_MILLISECONDS + own->samples->len / 2, on_replot_due, page);
}

static void on_progress(gpointer page, const char *stage, double fraction)
{
    g_autofree char *text =
        fraction >= 0 ? g_strdup_printf("%s: %d%%", stage, (int)(100 * fraction)) : g_strdup(stage);
    show_status(page, text);
}

static void on_done(gpointer page, gpointer result, gconstpointer request)
{
    CpExplorePagePrivate *own = OWN(page);
    const CpExplorePageClass *class = CP_EXPLORE_PAGE_GET_CLASS(page);
    g_autoptr(GError) error = result;
    const gboolean was_stopped = g_error_matches(error, CP_ERROR, CP_ERROR_STOPPED);
    drop_old_samples(own);
    if (error && own->samples->len == 0) {
        cp_explore_page_refuse(page, "%s",
                               was_stopped ? _("Stopped before the first result.") : error->message);
    } else {
        g_autofree char *summary = class->summary && !error ? class->summary(page, own->samples) : NULL;
        const char *ending = error ? error->message : summary ? summary : "";
        cp_explore_page_show(page,
                             was_stopped ? _("Stopped. The plot shows what was found until then.") : ending);
    }
    gtk_widget_set_visible(own->again, was_stopped);
}

static void task_free(gpointer data)
{
    CpExploreTask *task = data;
    if (task->clear)
        task->clear(task);
    cp_model_unref(task->model);
    g_clear_pointer(&task->strategy, cp_strategy_free);
    g_free(task);
}

void cp_explore_page_run(CpExplorePage *page, const CpExploreTask *task, gsize size)
{
    CpExplorePagePrivate *own = OWN(page);
    const CpStrategy *strategy = cp_session_strategy(own->session);
    CpExploreTask *copy = g_memdup2(task, size);
    copy->model = cp_model_ref(cp_session_model(own->session));
    copy->strategy = strategy ? cp_strategy_copy(strategy) : NULL;
    own->samples_are_old = TRUE;
    g_clear_handle_id(&own->replot_source, g_source_remove);
    cp_runner_submit(own->runner, copy);
    gtk_widget_set_opacity(GTK_WIDGET(own->view), STALE_OPACITY);
    gtk_widget_set_sensitive(own->export, FALSE);
    cp_label_set(own->refusal, "");
    show_status(page, _("Working"));
}

void cp_explore_page_refresh(CpExplorePage *page)
{
    CpExplorePagePrivate *own = OWN(page);
    own->needs_refresh = !gtk_widget_get_mapped(GTK_WIDGET(page));
    if (own->needs_refresh) {
        cp_runner_cancel(own->runner);
        g_clear_handle_id(&own->replot_source, g_source_remove);
        return;
    }
    const gboolean is_sound = cp_model_is_sound(cp_session_model(own->session));
    gtk_widget_set_sensitive(own->controls, is_sound);
    if (is_sound)
        CP_EXPLORE_PAGE_GET_CLASS(page)->refresh(page);
    else
        refuse_for_obstacle(page);
}

static void on_meaning_changed(CpExplorePage *page)
{
    CpExplorePagePrivate *own = OWN(page);
    g_autofree char *old = g_steal_pointer(&own->question);
    if (CP_EXPLORE_PAGE_GET_CLASS(page)->ignores_strategies)
        own->question = cp_problem_text(cp_session_document(own->session), TRUE);
    if (!old || g_strcmp0(old, own->question) != 0)
        cp_explore_page_refresh(page);
}

static void on_opened(CpExplorePage *page)
{
    g_clear_pointer(&OWN(page)->question, g_free);
    OWN(page)->scale_was_chosen = FALSE;
    cp_plot_view_show_all(OWN(page)->view);
    if (CP_EXPLORE_PAGE_GET_CLASS(page)->reset)
        CP_EXPLORE_PAGE_GET_CLASS(page)->reset(page);
    cp_explore_page_refuse(page, "%s", "");
}

static void on_stop(CpExplorePage *page)
{
    cp_runner_stop(OWN(page)->runner);
}

static void on_scale_clicked(CpExplorePage *page)
{
    OWN(page)->scale_was_chosen = TRUE;
    if (!OWN(page)->samples_are_old)
        replot(page);
}

static void on_export(GtkWidget *widget, const char *name, GVariant *parameter)
{
    CpExplorePage *page = CP_EXPLORE_PAGE(widget);
    CpExplorePagePrivate *own = OWN(page);
    const CpExplorePageClass *class = CP_EXPLORE_PAGE_GET_CLASS(page);
    const char *suffix = g_variant_get_string(parameter, NULL);
    if (!g_str_equal(suffix, "csv")) {
        CpPlot *plot = make_plot(page);
        plot->window = cp_plot_view_plot(own->view)->window;
        cp_export_dialog_open_plot(CP_HOST(gtk_widget_get_root(widget)), plot, class->topic);
        return;
    }
    const char *x_name = cp_plot_view_plot(own->view)->x_name;
    char *csv = class->table ? class->table(page) : cp_samples_csv(own->samples, x_name, CP_PLOT_DIGITS);
    cp_export_table(widget, own->session, csv, class->topic);
}

GtkWidget *cp_explore_page_add_control(CpExplorePage *page, const char *label, GtkWidget *control)
{
    GtkBox *controls = GTK_BOX(OWN(page)->controls);
    if (label) {
        GtkWidget *text =
            g_object_new(GTK_TYPE_LABEL, "label", label, "mnemonic-widget", control, "margin-start",
                         gtk_widget_get_first_child(GTK_WIDGET(controls)) ? 4 : 0, NULL);
        gtk_widget_add_css_class(text, "dim-label");
        gtk_box_append(controls, text);
        gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    }
    gtk_box_append(controls, control);
    gtk_widget_set_visible(gtk_widget_get_ancestor(control, GTK_TYPE_SCROLLED_WINDOW), TRUE);
    return control;
}

void cp_explore_page_add_beside(CpExplorePage *page, GtkWidget *widget)
{
    gtk_box_prepend(GTK_BOX(OWN(page)->body), widget);
}

static void cp_explore_page_init(CpExplorePage *page)
{
    static const CpJobKind kind = {work,
                                   on_done,
                                   on_sample,
                                   on_progress,
                                   task_free,
                                   (GDestroyNotify)g_error_free,
                                   (GDestroyNotify)cp_sample_free};
    CpExplorePagePrivate *own = OWN(page);
    own->runner = cp_runner_new(&kind, page);
    own->samples = cp_samples_new();
    own->needs_refresh = TRUE;
    gtk_widget_init_template(GTK_WIDGET(page));
    own->view = cp_plot_view_new();
    gtk_box_append(GTK_BOX(own->body), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", own->view,
                                                    "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
}

static void cp_explore_page_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(cp_explore_page_parent_class)->map(widget);
    if (OWN(CP_EXPLORE_PAGE(widget))->needs_refresh)
        cp_explore_page_refresh(CP_EXPLORE_PAGE(widget));
}

static void cp_explore_page_dispose(GObject *object)
{
    CpExplorePagePrivate *own = OWN(CP_EXPLORE_PAGE(object));
    g_clear_pointer(&own->runner, cp_runner_free);
    g_clear_handle_id(&own->replot_source, g_source_remove);
    g_clear_pointer(&own->samples, g_ptr_array_unref);
    g_clear_pointer(&own->question, g_free);
    g_clear_object(&own->session);
    G_OBJECT_CLASS(cp_explore_page_parent_class)->dispose(object);
}

static void cp_explore_page_class_init(CpExplorePageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_explore_page_dispose;
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, CP_RESOURCES "/explore-page.ui");
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, controls);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, faces);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, body);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, refusal);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, status);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, spinner);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, stop);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, again);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, logarithmic);
    gtk_widget_class_bind_template_child_private(widget_class, CpExplorePage, export);
    gtk_widget_class_bind_template_callback(widget_class, on_stop);
    gtk_widget_class_bind_template_callback(widget_class, cp_explore_page_refresh);
    gtk_widget_class_bind_template_callback(widget_class, on_scale_clicked);
    widget_class->map = cp_explore_page_map;
    gtk_widget_class_install_action(widget_class, "page.export", "s", on_export);
}

GtkWidget *cp_explore_page_new(GType type, CpSession *session)
{
    CpExplorePage *page = g_object_new(type, NULL);
    OWN(page)->session = g_object_ref(session);
    if (CP_EXPLORE_PAGE_GET_CLASS(page)->ignores_strategies)
        OWN(page)->question = cp_problem_text(cp_session_document(session), TRUE);
    if (CP_EXPLORE_PAGE_GET_CLASS(page)->watch)
        CP_EXPLORE_PAGE_GET_CLASS(page)->watch(page, session);
    g_signal_connect_object(session, "opened", G_CALLBACK(on_opened), page, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(on_meaning_changed), page,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(page);
}
