#include "ui/exchange/form.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/document/folding.h"
#include "core/model/model.h"
#include "ui/session/job.h"
#include "ui/widgets/rows.h"

enum {
    MAX_PREVIEW_LINES = 300,
    MAX_PREVIEW_LINE_BYTES = 300,
    OPTIONS_WIDTH = 380,
};

struct _CpForm {
    AdwWindow parent;
    const CpFormKind *kind;
    gpointer owner;
    CpRunner *runner;
    CpFormResult *result;
    gboolean accepts_when_ready; /* Enter came while the worker was still busy */
    GtkWidget *buttons, *accept, *options, *spinner, *status, *preview, *text, *image;
};

G_DEFINE_FINAL_TYPE(CpForm, cp_form, ADW_TYPE_WINDOW)

typedef struct {
    const CpFormKind *kind;
    gpointer snapshot;
} Request;

static void request_free(gpointer data)
{
    Request *request = data;
    request->kind->free_snapshot(request->snapshot);
    g_free(request);
}

static void result_free(gpointer data)
{
    CpFormResult *result = data;
    g_free(result->status);
    g_free(result->text);
    g_clear_object(&result->image);
    g_clear_pointer(&result->png, g_bytes_unref);
    g_clear_pointer(&result->document, cp_document_unref);
    g_clear_pointer(&result->content, g_bytes_unref);
    g_free(result);
}

void cp_form_result_add_status(CpFormResult *result, const char *clause)
{
    g_autofree char *before = result->status;
    /* A name or a number that begins the clause keeps its case. */
    static const char *const openings[] = {"a",     "an",    "choices", "each",    "give", "in",
                                           "line",  "no",    "only",    "rewards", "row",  "the",
                                           "there", "these", "this",    NULL};
    g_autofree char *word = g_strndup(clause, strcspn(clause, " "));
    const char initial = g_strv_contains(openings, word) ? g_ascii_toupper(*clause) : *clause;
    result->status = g_strdup_printf("%s%s%c%s", before != NULL ? before : "", before != NULL ? "\n" : "",
                                     initial, clause + 1);
}

void cp_form_result_set_text(CpFormResult *result, const char *text, gsize length)
{
    GString *shown = g_string_new(NULL);
    const char *end = text + length;
    for (guint n_lines = 0; text < end && n_lines < MAX_PREVIEW_LINES; n_lines++) {
        const char *line_end = memchr(text, '\n', end - text);
        const gsize line_length = (line_end != NULL ? line_end : end) - text;
        g_autofree char *line = g_utf8_make_valid(text, MIN(line_length, MAX_PREVIEW_LINE_BYTES));
        g_string_append_printf(shown, "%s%s\n", line, line_length > MAX_PREVIEW_LINE_BYTES ? "…" : "");
        text += MIN(line_length + 1, (gsize)(end - text));
    }
    result->text = g_string_free(g_string_append(shown, text < end ? "…" : ""), FALSE);
}

void cp_form_result_set_document(CpFormResult *result, const CpDocument *document, const CpControl *control)
{
    if (cp_document_is_huge(document)) {
        cp_form_result_add_status(result,
                                  _("the document would be too large for the window: use counterpoint-cli"));
        return;
    }
    g_autoptr(CpModel) model = cp_model_compile(document, control);
    g_autofree char *text = cp_document_text(document);
    guint n_actions = 0;
    for (guint s = 0; s < model->n_states; s++)
        n_actions += model->states[s].n_actions;
    g_autofree char *bound = model->is_bounded ? cp_expression_of_integer(model->bound) : NULL;
    g_autofree char *states =
        g_strdup_printf(ngettext("%u state", "%u states", model->n_states), model->n_states);
    g_autofree char *actions = g_strdup_printf(ngettext("%u action", "%u actions", n_actions), n_actions);
    result->status = bound != NULL ? g_strdup_printf(_("%s, %s, bound %s"), states, actions, bound)
                                   : g_strdup_printf(_("%s, %s, no bound"), states, actions);
    result->document = cp_document_ref(document);
    result->is_ready = TRUE;
    cp_form_result_set_text(result, text, strlen(text));
}

const CpFormResult *cp_form_result(CpForm *form)
{
    const gboolean is_current = form->runner != NULL && !cp_runner_is_busy(form->runner);
    return is_current && form->result != NULL && form->result->is_ready ? form->result : NULL;
}

static void accept(CpForm *form)
{
    const CpFormResult *result = cp_form_result(form);
    form->accepts_when_ready = cp_runner_is_busy(form->runner);
    if (result != NULL)
        form->kind->accept(form->owner, result);
}

static void show_busy(CpForm *form, gboolean is_busy)
{
    gtk_spinner_set_spinning(GTK_SPINNER(form->spinner), is_busy);
    gtk_widget_set_opacity(form->preview, is_busy ? 0.5 : 1);
    gtk_widget_set_sensitive(form->buttons, cp_form_result(form) != NULL);
}

/* A picture of a given width scrolls where another would shrink. */
static void show_image(CpForm *form, const CpFormResult *result)
{
    const gboolean is_sized = result->image != NULL && result->image_width > 0;
    g_autoptr(GdkPaintable) sized = NULL;
    if (is_sized) {
        GdkPaintable *image = GDK_PAINTABLE(result->image);
        const double height = result->image_width / gdk_paintable_get_intrinsic_aspect_ratio(image);
        GtkSnapshot *snapshot = gtk_snapshot_new();
        gdk_paintable_snapshot(image, snapshot, result->image_width, height);
        sized = gtk_snapshot_free_to_paintable(snapshot, &GRAPHENE_SIZE_INIT(result->image_width, height));
    }
    gtk_picture_set_can_shrink(GTK_PICTURE(form->image), !is_sized);
    gtk_picture_set_paintable(GTK_PICTURE(form->image), is_sized ? sized : GDK_PAINTABLE(result->image));
}

static void show_result(CpForm *form, CpFormResult *result)
{
    g_clear_pointer(&form->result, result_free);
    form->result = result;
    cp_label_set(form->status, result->status != NULL ? result->status : "");
    gtk_widget_set_css_classes(form->status, (const char *[]){result->is_ready ? NULL : "error", NULL});
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(form->text)),
                             result->text != NULL ? result->text : "", -1);
    show_image(form, result);
    gtk_stack_set_visible_child_name(GTK_STACK(form->preview), result->image != NULL ? "image" : "text");
    show_busy(form, FALSE);
}

static gpointer work(CpJob *job, gconstpointer data)
{
    const Request *request = data;
    CpFormResult *result = g_new0(CpFormResult, 1);
    request->kind->work(result, request->snapshot, cp_job_control(job));
    return result;
}

static void done(gpointer owner, gpointer result, gconstpointer request)
{
    CpForm *form = owner;
    show_result(form, result);
    if (form->accepts_when_ready)
        accept(form);
}

void cp_form_refresh(CpForm *form)
{
    if (form->runner == NULL)
        return;
    Request *request = g_new(Request, 1);
    *request = (Request){form->kind, form->kind->snapshot(form->owner)};
    form->accepts_when_ready = FALSE;
    cp_runner_submit(form->runner, request);
    show_busy(form, TRUE);
}

void cp_form_show_failure(CpForm *form, const char *clause, const char *text)
{
    CpFormResult *result = g_new0(CpFormResult, 1);
    cp_form_result_add_status(result, clause);
    result->text = g_strdup(text);
    cp_runner_cancel(form->runner);
    show_result(form, result);
}

void cp_form_open_document(CpForm *form, CpHost *host, const char *name)
{
    g_autoptr(CpDocument) document = cp_document_ref(form->result->document);
    gtk_window_destroy(GTK_WINDOW(form));
    cp_host_open_unsaved(host, document, name);
}

static GtkWidget *padded(GtkWidget *widget, int margin)
{
    g_object_set(widget, "margin-start", margin, "margin-end", margin, "margin-top", margin, "margin-bottom",
                 margin, NULL);
    return widget;
}

static GtkWidget *new_text_view(const char *name, const char *label)
{
    GtkWidget *view =
        g_object_new(GTK_TYPE_TEXT_VIEW, "name", name, "monospace", TRUE, "accepts-tab", FALSE, "left-margin",
                     12, "right-margin", 12, "top-margin", 8, "bottom-margin", 8, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    return view;
}

static GtkWidget *new_header(CpForm *form)
{
    GtkWidget *header = g_object_new(ADW_TYPE_HEADER_BAR, "show-start-title-buttons", FALSE,
                                     "show-end-title-buttons", FALSE, NULL);
    GtkWidget *cancel = gtk_button_new_with_mnemonic(_("_Cancel"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(cancel), "window.close");
    adw_header_bar_pack_start(ADW_HEADER_BAR(header), cancel);
    form->buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    form->accept = g_object_new(GTK_TYPE_BUTTON, "name", "form-accept", "use-underline", TRUE, NULL);
    gtk_widget_add_css_class(form->accept, "suggested-action");
    g_signal_connect_swapped(form->accept, "clicked", G_CALLBACK(accept), form);
    gtk_box_append(GTK_BOX(form->buttons), form->accept);
    adw_header_bar_pack_end(ADW_HEADER_BAR(header), form->buttons);
    return header;
}

static GtkWidget *new_result_side(CpForm *form)
{
    form->status =
        g_object_new(GTK_TYPE_LABEL, "name", "form-status", "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                     "xalign", 0.0, "hexpand", TRUE, "max-width-chars", 30, "lines", 6, "ellipsize",
                     PANGO_ELLIPSIZE_END, "accessible-role", GTK_ACCESSIBLE_ROLE_STATUS, NULL);
    form->spinner = g_object_new(GTK_TYPE_SPINNER, "valign", GTK_ALIGN_START, NULL);
    GtkWidget *status = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_box_append(GTK_BOX(status), form->status);
    gtk_box_append(GTK_BOX(status), form->spinner);

    form->text = new_text_view("form-preview", _("Preview"));
    g_object_set(form->text, "editable", FALSE, "cursor-visible", FALSE, NULL);
    form->image = g_object_new(GTK_TYPE_PICTURE, "name", "form-image", "content-fit",
                               GTK_CONTENT_FIT_SCALE_DOWN, "alternative-text", _("Preview"), NULL);
    form->preview = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    gtk_widget_add_css_class(form->preview, "card");
    gtk_stack_add_named(GTK_STACK(form->preview),
                        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", form->text, NULL), "text");
    gtk_stack_add_named(GTK_STACK(form->preview),
                        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", padded(form->image, 8), NULL),
                        "image");

    GtkWidget *side = padded(gtk_box_new(GTK_ORIENTATION_VERTICAL, 12), 18);
    gtk_widget_set_margin_start(side, 0);
    gtk_box_append(GTK_BOX(side), status);
    gtk_box_append(GTK_BOX(side), form->preview);
    return side;
}

static void cp_form_init(CpForm *form)
{
    static const CpJobKind job = {
        .work = work, .done = done, .free_request = request_free, .free_result = result_free};
    form->runner = cp_runner_new(&job, form);
    form->options = padded(gtk_box_new(GTK_ORIENTATION_VERTICAL, 18), 18);
    GtkWidget *sides = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_box_append(GTK_BOX(sides),
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", form->options, "hscrollbar-policy",
                                GTK_POLICY_NEVER, "width-request", OPTIONS_WIDTH, "hexpand", FALSE, NULL));
    gtk_box_append(GTK_BOX(sides), new_result_side(form));
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(content), new_header(form));
    gtk_box_append(GTK_BOX(content), sides);
    adw_window_set_content(ADW_WINDOW(form), content);
    show_busy(form, TRUE);
}

static void release(CpForm *form)
{
    g_clear_pointer(&form->runner, cp_runner_free);
    if (form->owner != NULL)
        form->kind->free_owner(g_steal_pointer(&form->owner));
}

/* Others may hold the window a while longer, but its work ends as it goes. */
static void cp_form_unrealize(GtkWidget *widget)
{
    release(CP_FORM(widget));
    GTK_WIDGET_CLASS(cp_form_parent_class)->unrealize(widget);
}

static void cp_form_dispose(GObject *object)
{
    release(CP_FORM(object));
    g_clear_pointer(&CP_FORM(object)->result, result_free);
    G_OBJECT_CLASS(cp_form_parent_class)->dispose(object);
}

static void cp_form_class_init(CpFormClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_form_dispose;
    GTK_WIDGET_CLASS(class)->unrealize = cp_form_unrealize;
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close", NULL);
}

CpForm *cp_form_new(GtkWindow *parent, const char *title, const CpFormKind *kind, gpointer owner)
{
    CpForm *form =
        g_object_new(CP_TYPE_FORM, "title", title, "transient-for", parent, "modal", TRUE,
                     "destroy-with-parent", TRUE, "default-width", 940, "default-height", 580, NULL);
    form->kind = kind;
    form->owner = owner;
    gtk_button_set_label(GTK_BUTTON(form->accept), _(kind->accept_label));
    return form;
}

GtkWidget *cp_form_add_button(CpForm *form, const char *label)
{
    GtkWidget *button = gtk_button_new_with_mnemonic(label);
    gtk_box_prepend(GTK_BOX(form->buttons), button);
    return button;
}

AdwPreferencesGroup *cp_form_add_group(CpForm *form, const char *title, const char *description)
{
    g_autofree char *title_markup = g_markup_escape_text(title != NULL ? title : "", -1);
    g_autofree char *description_markup = g_markup_escape_text(description != NULL ? description : "", -1);
    GtkWidget *group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", title_markup, "description",
                                    description_markup, NULL);
    gtk_box_append(GTK_BOX(form->options), group);
    return ADW_PREFERENCES_GROUP(group);
}

static gpointer add_row(AdwPreferencesGroup *group, GType type, const char *name, const char *title)
{
    g_autofree char *markup = g_markup_escape_text(title, -1);
    GtkWidget *row = g_object_new(type, "name", name, "title", markup, NULL);
    adw_preferences_group_add(group, row);
    return row;
}

static void refresh_on(CpForm *form, gpointer object, const char *signal)
{
    g_signal_connect_object(object, signal, G_CALLBACK(cp_form_refresh), form,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

GtkEditable *cp_form_add_entry(CpForm *form, AdwPreferencesGroup *group, const char *name, const char *title,
                               const char *text)
{
    GtkEditable *row = add_row(group, ADW_TYPE_ENTRY_ROW, name, title);
    gtk_editable_set_text(row, text);
    refresh_on(form, row, "changed");
    g_signal_connect_object(row, "entry-activated", G_CALLBACK(accept), form, G_CONNECT_SWAPPED);
    return row;
}

GtkSwitch *cp_form_add_switch(CpForm *form, AdwPreferencesGroup *group, const char *name, const char *title,
                              gboolean is_on)
{
    AdwActionRow *row = add_row(group, ADW_TYPE_ACTION_ROW, name, title);
    GtkWidget *toggle = g_object_new(GTK_TYPE_SWITCH, "active", is_on, "valign", GTK_ALIGN_CENTER, NULL);
    adw_action_row_add_suffix(row, toggle);
    adw_action_row_set_activatable_widget(row, toggle);
    refresh_on(form, toggle, "notify::active");
    return GTK_SWITCH(toggle);
}

AdwComboRow *cp_form_add_choice(CpForm *form, AdwPreferencesGroup *group, const char *name, const char *title,
                                const char *const *labels)
{
    AdwComboRow *row = add_row(group, ADW_TYPE_COMBO_ROW, name, title);
    g_autoptr(GtkStringList) list = gtk_string_list_new(labels);
    adw_combo_row_set_model(row, G_LIST_MODEL(list));
    refresh_on(form, row, "notify::selected");
    return row;
}

GtkTextBuffer *cp_form_add_lines(CpForm *form, AdwPreferencesGroup *group, const char *name,
                                 const char *title, const char *text)
{
    GtkWidget *view = new_text_view(name, title);
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
    gtk_text_buffer_set_text(buffer, text, -1);
    refresh_on(form, buffer, "changed");
    GtkWidget *frame = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "min-content-height", 62,
                                    "max-content-height", 160, "propagate-natural-height", TRUE, "overflow",
                                    GTK_OVERFLOW_HIDDEN, "margin-bottom", 6, NULL);
    gtk_widget_add_css_class(frame, "card");
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "margin-top", 8,
                                    "margin-bottom", 4, NULL);
    gtk_widget_add_css_class(label, "caption-heading");
    GtkWidget *field = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(field), label);
    gtk_box_append(GTK_BOX(field), frame);
    adw_preferences_group_add(group, field);
    g_object_set_data(G_OBJECT(buffer), "field", field);
    return buffer;
}

GtkWidget *cp_form_lines_field(GtkTextBuffer *buffer)
{
    return g_object_get_data(G_OBJECT(buffer), "field");
}

char *cp_form_lines_text(GtkTextBuffer *buffer)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(buffer, &start, &end);
    return gtk_text_buffer_get_text(buffer, &start, &end, FALSE);
}
