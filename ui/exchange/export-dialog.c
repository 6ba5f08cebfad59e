#include <glib/gi18n.h>
#include <math.h>

#include "core/document/file.h"
#include "core/edit/strategy/intervals.h"
#include "core/exchange/export/bound.h"
#include "ui/exchange/dialogs.h"
#include "ui/exchange/form.h"
#include "ui/session/job.h"
#include "ui/synthesis/search.h"
#include "ui/widgets/dialogs.h"

enum {
    MAX_PREVIEW_SIDE = 4096 /* every renderer can show a texture of this size */
};

/* Counted, since a worker may still be painting it when the dialog closes. */
typedef struct {
    CpPlot *plot;
} SharedPlot;

typedef struct {
    CpHost *host;
    SharedPlot *shared; /* NULL unless the subject is a plot */
    char *topic;
    CpForm *form;
    CpRunner *saver;
    GPtrArray *exports; /* by format */
    AdwComboRow *format;
    GtkEditable *bound, *width, *font, *font_size;
    GtkSwitch *dark, *grey;
    GtkWidget *copy;
} Dialog;

typedef struct {
    const CpExport *export;
    CpModel *model;
    char *bound;                    /* for a model that has none; empty if not given */
    char *width, *font, *font_size; /* likewise */
    const CpTheme *theme;
    guint digits;
    SharedPlot *shared;
    double pixels_per_point; /* of the screen, in GTK's pixels */
    int scale;               /* device pixels to one of those */
} Snapshot;

/* What was last accepted, since the figures of one paper are all made alike. */
typedef struct {
    char *width, *font, *font_size;
    const CpExportFormat *format;
    gboolean is_grey;
} Habit;

static const char HABIT_KEY[] = "export-habit";

typedef struct {
    char *path;
    GBytes *content;
} Saving;

static const CpExport *chosen_export(const Dialog *dialog)
{
    return dialog->exports->pdata[adw_combo_row_get_selected(dialog->format)];
}

static gboolean is_painted(const CpExport *export)
{
    return export->write == NULL && !g_str_equal(export->format->name, "tikz");
}

static void clear_plot(gpointer shared)
{
    cp_plot_free(((SharedPlot *)shared)->plot);
}

static void release_plot(SharedPlot *shared)
{
    if (shared != NULL)
        g_atomic_rc_box_release_full(shared, clear_plot);
}

/* Some screens report no size, or an absurd one. */
static double pixels_per_point(GtkWidget *window)
{
    const double least = 50, usual = 96, most = 250; /* to the inch */
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
    GdkMonitor *monitor =
        surface != NULL ? gdk_display_get_monitor_at_surface(gtk_widget_get_display(window), surface) : NULL;
    if (monitor == NULL || gdk_monitor_get_width_mm(monitor) <= 0)
        return usual / 72;
    GdkRectangle area;
    gdk_monitor_get_geometry(monitor, &area);
    const double per_inch = 25.4 * MAX(area.width, area.height) /
                            MAX(gdk_monitor_get_width_mm(monitor), gdk_monitor_get_height_mm(monitor));
    return (per_inch >= least && per_inch <= most ? per_inch : usual) / 72;
}

/* These two show an option or hide it, and give its value. */
static char *offer_entry(GtkEditable *entry, gboolean is_offered)
{
    gtk_widget_set_visible(GTK_WIDGET(entry), is_offered);
    return g_strstrip(g_strdup(is_offered ? gtk_editable_get_text(entry) : ""));
}

static gboolean offer_switch(GtkSwitch *toggle, gboolean is_offered)
{
    gtk_widget_set_visible(gtk_widget_get_ancestor(GTK_WIDGET(toggle), ADW_TYPE_ACTION_ROW), is_offered);
    return is_offered && gtk_switch_get_active(toggle);
}

/* Also shows only the options of the chosen format, since every change comes through here. */
static gpointer take_snapshot(gpointer owner)
{
    const Dialog *dialog = owner;
    CpSession *session = cp_host_session(dialog->host);
    const CpModel *model = cp_session_model(session);
    const CpExport *export = chosen_export(dialog);
    const gboolean lacks_bound = export->format->needs_bound && !model->is_bounded;
    const gboolean is_picture = export->write == NULL;
    const gboolean is_grey = offer_switch(dialog->grey, is_picture);
    const gboolean is_dark = offer_switch(dialog->dark, is_painted(export) && !is_grey);
    Snapshot *snapshot = g_new(Snapshot, 1);
    *snapshot = (Snapshot){.export = export,
                           .model = cp_model_ref(model),
                           .bound = offer_entry(dialog->bound, lacks_bound),
                           .width = offer_entry(dialog->width, is_picture),
                           .font = offer_entry(dialog->font, is_painted(export)),
                           .font_size = offer_entry(dialog->font_size, is_picture),
                           .theme = is_grey ? cp_theme_grey() : cp_theme_get(is_dark),
                           .digits = cp_session_digits(session),
                           .shared = dialog->shared != NULL ? g_atomic_rc_box_acquire(dialog->shared) : NULL,
                           .pixels_per_point = pixels_per_point(GTK_WIDGET(dialog->host)),
                           .scale = gtk_widget_get_scale_factor(GTK_WIDGET(dialog->host))};
    return snapshot;
}

static void free_snapshot(gpointer data)
{
    Snapshot *snapshot = data;
    cp_model_unref(snapshot->model);
    release_plot(snapshot->shared);
    g_free(snapshot->bound);
    g_free(snapshot->width);
    g_free(snapshot->font);
    g_free(snapshot->font_size);
    g_free(snapshot);
}

static CpModel *model_to_export(const Snapshot *snapshot, const CpControl *control, GError **error)
{
    if (*snapshot->bound == '\0')
        return cp_model_ref(snapshot->model);
    g_autoptr(CpDocument) bounded = cp_export_set_bound(snapshot->model->document, snapshot->bound, error);
    return bounded != NULL ? cp_model_compile(bounded, control) : NULL;
}

/* A figure of a given size is shown as large as it will be on paper. */
static GdkTexture *preview_image(CpFormResult *result, const Snapshot *snapshot, const CpFigure *figure)
{
    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(result->png);
    g_autoptr(GdkPixbuf) whole = gdk_pixbuf_new_from_stream(stream, NULL, NULL);
    if (whole == NULL || !cp_figure_is_sized(figure))
        return whole != NULL ? gdk_texture_new_for_pixbuf(whole) : NULL;
    const double shrink = snapshot->pixels_per_point / CP_PRINT_PIXELS_PER_POINT;
    result->image_width = fmax(round(shrink * gdk_pixbuf_get_width(whole)), 1);
    const int height = (int)fmax(round(shrink * gdk_pixbuf_get_height(whole)), 1);
    g_autoptr(GdkPixbuf) small = gdk_pixbuf_scale_simple(whole, (int)result->image_width * snapshot->scale,
                                                         height * snapshot->scale, GDK_INTERP_BILINEAR);
    return small != NULL ? gdk_texture_new_for_pixbuf(small) : NULL;
}

static void add_preview(CpFormResult *result, const Snapshot *snapshot, const CpExportInput *input)
{
    const CpExport *export = snapshot->export;
    if (export->write != NULL || (!is_painted(export) && !cp_figure_is_sized(&input->figure))) {
        cp_form_result_set_text(result, g_bytes_get_data(result->content, NULL),
                                g_bytes_get_size(result->content));
        return;
    }
    const CpExport *png = cp_exports_find(export->subject->name, "png");
    result->png = png == export ? g_bytes_ref(result->content) : cp_export_run(png, input, NULL);
    g_autoptr(GdkTexture) image =
        result->png != NULL ? preview_image(result, snapshot, &input->figure) : NULL;
    if (image != NULL && MAX(gdk_texture_get_width(image), gdk_texture_get_height(image)) <= MAX_PREVIEW_SIDE)
        result->image = g_steal_pointer(&image);
    else
        result->text = g_strdup(_("The picture is too large to show here."));
}

static void run_export(CpFormResult *result, const Snapshot *snapshot, const CpExportInput *input)
{
    const CpExport *export = snapshot->export;
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    CpExportInput checked = *input;
    checked.warnings = warnings;
    result->content = cp_export_run(export, &checked, &error);
    if (result->content == NULL) {
        cp_form_result_add_status(result, error->message);
        return;
    }
    g_autofree char *size = g_format_size(g_bytes_get_size(result->content));
    result->status =
        g_strdup_printf(cp_figure_is_sized(&input->figure) ? _("%s, %s, shown at its true size") : "%s, %s",
                        _(export->format->label), size);
    result->is_ready = TRUE;
    g_auto(GStrv) caveats = cp_export_caveats(export, input);
    for (char **caveat = caveats; *caveat != NULL; caveat++)
        cp_form_result_add_status(result, *caveat);
    for (guint i = 0; i < warnings->len; i++)
        cp_form_result_add_status(result, warnings->pdata[i]);
    add_preview(result, snapshot, input);
}

/* The class is the one that the Synthesis panel describes. A formula needs intervals, so all strategies
 * become those drawn. */
static void run_on_class(CpFormResult *result, const Snapshot *snapshot, const CpExportInput *input)
{
    g_autoptr(GError) error = NULL;
    CpSearch *search = cp_search_new(input->model, input->digits, &error);
    if (search == NULL) {
        cp_form_result_add_status(result, error->message);
        return;
    }
    CpExportInput with_class = *input;
    g_autoptr(CpPartition) partition = cp_drawn_partition(input->model);
    const CpStrategyClass drawn = {.partition = partition};
    with_class.strategy_class =
        search->strategy_class->kind == CP_CLASS_ALL ? &drawn : search->strategy_class;
    run_export(result, snapshot, &with_class);
    cp_search_free(search);
}

static void make(CpFormResult *result, gconstpointer data, const CpControl *control)
{
    const Snapshot *snapshot = data;
    const CpExport *export = snapshot->export;
    g_autoptr(GError) error = NULL;
    g_autoptr(CpModel) model = model_to_export(snapshot, control, &error);
    CpFigure figure;
    if (error != NULL ||
        !cp_figure_read(&figure, snapshot->width, snapshot->font, snapshot->font_size, &error)) {
        cp_form_result_add_status(result, error->message);
        return;
    }
    const CpFault *fault = cp_export_takes_drawing(export) ? NULL : cp_faults_first_error(model->faults);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) strategy = NULL;
    if (fault == NULL && export->subject->needs_strategy) {
        strategy = cp_model_choose_strategy(model, NULL, faults);
        fault = cp_faults_first_error(faults);
    }
    if (fault != NULL) {
        cp_form_result_add_status(result, fault->message);
        return;
    }
    const CpExportInput input = {.model = model,
                                 .question = model->asked,
                                 .strategy = strategy,
                                 .plot = snapshot->shared != NULL ? snapshot->shared->plot : NULL,
                                 .theme = snapshot->theme,
                                 .figure = figure,
                                 .digits = snapshot->digits,
                                 .control = control};
    if (export->subject->needs_class)
        run_on_class(result, snapshot, &input);
    else
        run_export(result, snapshot, &input);
}

static gpointer save(CpJob *job, gconstpointer request)
{
    const Saving *saving = request;
    GError *error = NULL;
    cp_file_save(saving->path, g_bytes_get_data(saving->content, NULL), g_bytes_get_size(saving->content),
                 &error);
    return error;
}

static void saved(gpointer owner, gpointer result, gconstpointer request)
{
    const Dialog *dialog = owner;
    g_autoptr(GError) error = result;
    if (error != NULL) {
        cp_alert(GTK_WIDGET(dialog->form), _("The File Was Not Written"), error->message, NULL);
        return;
    }
    g_autofree char *name = g_filename_display_basename(((const Saving *)request)->path);
    cp_session_say(cp_host_session(dialog->host), _("Exported to %s"), name);
    gtk_window_destroy(GTK_WINDOW(dialog->form));
}

static void free_saving(gpointer data)
{
    Saving *saving = data;
    g_free(saving->path);
    g_bytes_unref(saving->content);
    g_free(saving);
}

static void path_chosen(const char *path, gpointer owner)
{
    const Dialog *dialog = owner;
    const CpFormResult *result = path != NULL ? cp_form_result(dialog->form) : NULL;
    if (result == NULL)
        return;
    Saving *saving = g_new(Saving, 1);
    *saving = (Saving){g_strdup(path), g_bytes_ref(result->content)};
    cp_runner_submit(dialog->saver, saving);
}

static void free_habit(gpointer data)
{
    Habit *habit = data;
    g_free(habit->width);
    g_free(habit->font);
    g_free(habit->font_size);
    g_free(habit);
}

static void keep_habit(const Dialog *dialog)
{
    if (chosen_export(dialog)->write != NULL)
        return;
    Habit *habit = g_new(Habit, 1);
    *habit =
        (Habit){g_strdup(gtk_editable_get_text(dialog->width)), g_strdup(gtk_editable_get_text(dialog->font)),
                g_strdup(gtk_editable_get_text(dialog->font_size)), chosen_export(dialog)->format,
                gtk_switch_get_active(dialog->grey)};
    g_object_set_data_full(G_OBJECT(dialog->host), HABIT_KEY, habit, free_habit);
}

static void follow_habit(const Dialog *dialog)
{
    const Habit *habit = g_object_get_data(G_OBJECT(dialog->host), HABIT_KEY);
    if (habit == NULL)
        return;
    gtk_editable_set_text(dialog->width, habit->width);
    gtk_editable_set_text(dialog->font, habit->font);
    gtk_editable_set_text(dialog->font_size, habit->font_size);
    gtk_switch_set_active(dialog->grey, habit->is_grey);
    for (guint i = 0; i < dialog->exports->len; i++)
        if (((const CpExport *)dialog->exports->pdata[i])->format == habit->format)
            adw_combo_row_set_selected(dialog->format, i);
}

static void accept(gpointer owner, const CpFormResult *result)
{
    Dialog *dialog = owner;
    keep_habit(dialog);
    const CpExport *export = chosen_export(dialog);
    const char *document = cp_host_path(dialog->host);
    g_autofree char *folder = document != NULL ? g_path_get_dirname(document) : g_strdup("");
    g_autofree char *name =
        g_strdup_printf("%s-%s.%s", cp_host_name(dialog->host), dialog->topic, export->format->suffix);
    g_autofree char *suggestion = g_build_filename(folder, name, NULL);
    const CpFileType type = {_(export->format->label), (const char *[]){export->format->suffix, NULL}};
    cp_choose_file_to_save(GTK_WIDGET(dialog->form), _("Export"), &type, suggestion, path_chosen, dialog,
                           NULL);
}

/* A picture comes in its own format and as a PNG, so that whatever it is pasted into finds one that it takes.
 */
static GdkContentProvider *clipping(const CpExport *export, const CpFormResult *result)
{
    static const char text_type[] = "text/plain;charset=utf-8";
    const char *format = export->format->name;
    if (!is_painted(export)) {
        g_autoptr(GBytes) text =
            export->write != NULL ? g_bytes_ref(result->content) : cp_tikz_picture_alone(result->content);
        return gdk_content_provider_new_for_bytes(text_type, text);
    }
    GdkContentProvider *forms[3];
    gsize count = 0;
    if (!g_str_equal(format, "png"))
        forms[count++] = gdk_content_provider_new_for_bytes(
            g_str_equal(format, "pdf") ? "application/pdf" : "image/svg+xml", result->content);
    if (result->png != NULL)
        forms[count++] = gdk_content_provider_new_for_bytes("image/png", result->png);
    if (!export->format->is_binary)
        forms[count++] = gdk_content_provider_new_for_bytes(text_type, result->content);
    return gdk_content_provider_new_union(forms, count);
}

static void copy(Dialog *dialog)
{
    const CpFormResult *result = cp_form_result(dialog->form);
    if (result == NULL)
        return;
    keep_habit(dialog);
    g_autoptr(GdkContentProvider) provider = clipping(chosen_export(dialog), result);
    gdk_clipboard_set_content(gtk_widget_get_clipboard(GTK_WIDGET(dialog->form)), provider);
    cp_session_say(cp_host_session(dialog->host), _("Copied"));
    gtk_window_destroy(GTK_WINDOW(dialog->form));
}

static void free_dialog(gpointer data)
{
    Dialog *dialog = data;
    cp_runner_free(dialog->saver);
    g_ptr_array_unref(dialog->exports);
    release_plot(dialog->shared);
    g_free(dialog->topic);
    g_free(dialog);
}

static void open_dialog(CpHost *host, const CpExportSubject *subject, SharedPlot *shared, const char *topic)
{
    static const CpFormKind kind = {N_("_Save…"), take_snapshot, make, accept, free_snapshot, free_dialog};
    static const CpJobKind saving = {.work = save,
                                     .done = saved,
                                     .free_request = free_saving,
                                     .free_result = (GDestroyNotify)g_error_free};
    Dialog *dialog = g_new(Dialog, 1);
    g_autofree char *title = g_strdup_printf(_("Export the %s"), _(subject->label));
    CpForm *form = cp_form_new(GTK_WINDOW(host), title, &kind, dialog);
    *dialog = (Dialog){.host = host,
                       .shared = shared,
                       .topic = g_strdup(topic),
                       .form = form,
                       .saver = cp_runner_new(&saving, dialog),
                       .exports = cp_exports_of(subject->name)};
    g_autoptr(GPtrArray) labels = g_ptr_array_new();
    for (guint i = 0; i < dialog->exports->len; i++)
        g_ptr_array_add(labels, (gpointer)_(((const CpExport *)dialog->exports->pdata[i])->format->label));
    g_ptr_array_add(labels, NULL);
    AdwPreferencesGroup *group = cp_form_add_group(form, NULL, _(subject->description));
    dialog->format =
        cp_form_add_choice(form, group, "export-format", _("Format"), (const char *const *)labels->pdata);
    dialog->bound = cp_form_add_entry(form, group, "export-bound", _("Bound, for this file only"), "");
    dialog->width = cp_form_add_entry(form, group, "export-width", _("Width on the page, as in 8.5cm"), "");
    dialog->font = cp_form_add_entry(form, group, "export-font", _("Font, as in Serif"), "");
    dialog->font_size =
        cp_form_add_entry(form, group, "export-font-size", _("Size of labels, in points"), "");
    dialog->grey = cp_form_add_switch(form, group, "export-grey", _("Grey, for print"), FALSE);
    dialog->dark = cp_form_add_switch(form, group, "export-dark", _("Dark background"), FALSE);
    dialog->copy = cp_form_add_button(form, _("C_opy"));
    g_signal_connect_swapped(dialog->copy, "clicked", G_CALLBACK(copy), dialog);
    follow_habit(dialog);
    cp_form_refresh(form);
    gtk_window_present(GTK_WINDOW(form));
}

void cp_export_dialog_open(CpHost *host, const CpExportSubject *subject)
{
    open_dialog(host, subject, NULL, subject->name);
}

void cp_export_dialog_open_plot(CpHost *host, CpPlot *plot, const char *topic)
{
    SharedPlot *shared = g_atomic_rc_box_new(SharedPlot);
    shared->plot = plot;
    open_dialog(host, cp_exports_find("plot", "svg")->subject, shared, topic);
}
