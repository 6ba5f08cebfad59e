#include "ui/model/model-view.h"

#include <math.h>

#include "ui/draw/model/layout.h"
#include "ui/model/model-view-private.h"
#include "ui/model/outline.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/settings.h"
#include "ui/widgets/style.h"

G_DEFINE_FINAL_TYPE(CpModelView, cp_model_view, GTK_TYPE_BOX)

typedef struct {
    CpModel *model;
    CpLayoutScope scope;
} LayoutRequest;

static void free_request(gpointer data)
{
    LayoutRequest *request = data;
    cp_model_unref(request->model);
    g_free(request);
}

static void free_document(gpointer document)
{
    cp_document_unref(document);
}

static gpointer lay_out(CpJob *job, gconstpointer data)
{
    const LayoutRequest *request = data;
    return cp_layout(request->model, request->scope, cp_job_control(job));
}

static void request_layout(CpModelView *self, CpLayoutScope scope)
{
    LayoutRequest *request = g_new(LayoutRequest, 1);
    *request = (LayoutRequest){cp_model_ref(cp_session_model(self->session)), scope};
    cp_runner_submit(self->layout, request);
    gtk_widget_set_visible(self->progress, TRUE);
}

/* A change of the document cancels the job, so what comes is always for the present one. */
static void on_laid_out(gpointer owner, gpointer result, gconstpointer data)
{
    CpModelView *self = owner;
    const LayoutRequest *request = data;
    g_autoptr(CpDocument) document = result;
    gtk_widget_set_visible(self->progress, FALSE);
    if (request->scope == CP_LAYOUT_MISSING) {
        cp_session_amend(self->session, document);
        cp_canvas_reveal(self->canvas, cp_board_current(self->board));
    } else {
        cp_session_commit(self->session, document);
        cp_canvas_fit(self->canvas);
    }
}

void cp_model_view_lay_out_afresh(CpModelView *view)
{
    request_layout(view, CP_LAYOUT_AFRESH);
}

gboolean cp_model_view_outline_has_focus(CpModelView *view)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(view)));
    return focus && gtk_widget_is_ancestor(focus, view->outline);
}

/* What the pointer can do; else what is wrong with the selection; else the next thing to learn. */
static void update_hint(CpModelView *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    const CpDocument *document = cp_session_document(self->session);
    const CpPart part = cp_board_current(self->board);
    const char *hint = cp_canvas_hint(self->canvas);
    const CpFault *fault =
        !hint && part.line != CP_NO_LINE ? cp_scene_part_fault(cp_board_scene(self->board), part) : NULL;
    g_autofree char *complaint =
        fault && fault->severity != CP_FAULT_WARNING ? cp_sentence(fault->message) : NULL;
    if (!hint && cp_document_first(document, CP_LINE_ACTION))
        hint = "Double-click adds a state · drag from its rim for an action, from the ring around an "
               "action’s dot for an outcome";
    if (!hint && cp_document_first(document, CP_LINE_STATE))
        hint = "Drag from the rim of a state to draw an action";
    if (complaint || !g_settings_get_boolean(cp_settings(), "shows-hints"))
        hint = complaint;
    cp_label_set(GTK_WIDGET(self->hint), hint ? hint : "");
    gtk_widget_set_visible(GTK_WIDGET(self->hint), hint != NULL);
}

static void on_selection_changed(CpModelView *self)
{
    cp_model_view_update_commands(self);
    update_hint(self);
    cp_text_pane_show_line(self->text, cp_board_current(self->board).line);
}

static void on_changed(CpModelView *self)
{
    const gboolean needs_layout = cp_layout_is_needed(cp_session_model(self->session));
    cp_runner_cancel(self->layout);
    gtk_widget_set_visible(self->progress, FALSE);
    if (needs_layout && !cp_session_is_previewing(self->session) && !cp_session_is_compiling(self->session))
        request_layout(self, CP_LAYOUT_MISSING);
    if (self->is_opening) {
        self->is_opening = needs_layout;
        cp_canvas_set_waiting(self->canvas, needs_layout);
        cp_canvas_fit(self->canvas);
    }
    on_selection_changed(self);
}

static void on_opened(CpModelView *self)
{
    self->is_opening = TRUE;
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

void cp_model_view_go_to(CpModelView *view, CpLineId line_id)
{
    const double scale = cp_canvas_viewport(view->canvas)->scale;
    if (scale < 0.5)
        cp_canvas_zoom(view->canvas, 1 / scale);
    cp_board_select(view->board, CP_PART(line_id));
    cp_canvas_reveal(view->canvas, CP_PART(line_id));
}

static void on_line_entered(CpModelView *self, guint line_id)
{
    cp_board_select(self->board, CP_PART(line_id));
    if (cp_board_current(self->board).line != CP_NO_LINE)
        cp_canvas_reveal(self->canvas, CP_PART(line_id));
}

static void on_text_changed(CpModelView *self)
{
    const gboolean is_behind =
        gtk_widget_get_visible(GTK_WIDGET(self->text)) && cp_text_pane_is_unfinished(self->text);
    gtk_widget_set_opacity(GTK_WIDGET(self->canvas), is_behind ? 0.45 : 1);
}

static void on_reveal(CpModelView *self, guint line_id)
{
    const CpLine *line = cp_document_find(cp_session_document(self->session), line_id);
    if (!line || (line->kind != CP_LINE_STATE && line->kind != CP_LINE_ACTION))
        return;
    cp_model_view_go_to(self, line_id);
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

static void on_view_changed(CpModelView *self)
{
    g_autofree char *text = g_strdup_printf("%ld%%", lround(100 * cp_canvas_viewport(self->canvas)->scale));
    gtk_inscription_set_text(self->zoom, text);
}

static void on_map(CpModelView *self)
{
    on_selection_changed(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

static void on_stop(CpModelView *self)
{
    cp_runner_stop(self->layout);
}

static GtkWidget *new_bar(GtkAlign across, GtkAlign down)
{
    return g_object_new(GTK_TYPE_BOX, "halign", across, "valign", down, "css-classes",
                        (const char *[]){"floating", "bar", NULL}, NULL);
}

static GtkWidget *add_button(GtkWidget *bar, GType type, const char *icon, const char *action,
                             const char *help)
{
    GtkWidget *button = g_object_new(type, "icon-name", icon, "action-name", action, "has-frame", FALSE,
                                     "focus-on-click", FALSE, NULL);
    cp_describe(button, help);
    gtk_box_append(GTK_BOX(bar), button);
    return button;
}

static GtkWidget *new_tools(CpModelView *self)
{
    GtkWidget *bar = new_bar(GTK_ALIGN_END, GTK_ALIGN_END);
    add_button(bar, GTK_TYPE_TOGGLE_BUTTON, "view-list-symbolic", "model.outline", "Outline (F9)");
    add_button(bar, GTK_TYPE_TOGGLE_BUTTON, "text-x-generic-symbolic", "model.text", "Text (Ctrl+U)");
    add_button(bar, GTK_TYPE_BUTTON, "view-grid-symbolic", "model.layout", "Lay Out Automatically (Ctrl+L)");
    add_button(bar, GTK_TYPE_BUTTON, "zoom-out-symbolic", "model.zoom-out", "Zoom Out (Ctrl+−)");
    self->zoom = g_object_new(GTK_TYPE_INSCRIPTION, "text", "100%", "min-chars", 5, "xalign", 0.5F, NULL);
    GtkWidget *size =
        add_button(bar, GTK_TYPE_BUTTON, "zoom-original-symbolic", "model.actual-size", "Actual Size (1)");
    gtk_button_set_child(GTK_BUTTON(size), GTK_WIDGET(self->zoom));
    add_button(bar, GTK_TYPE_BUTTON, "zoom-in-symbolic", "model.zoom-in", "Zoom In (Ctrl++)");
    add_button(bar, GTK_TYPE_BUTTON, "zoom-fit-best-symbolic", "model.fit", "Zoom to Fit (Ctrl+0)");
    return bar;
}

static GtkWidget *new_progress(CpModelView *self)
{
    GtkWidget *bar = new_bar(GTK_ALIGN_CENTER, GTK_ALIGN_START);
    GtkWidget *stop =
        g_object_new(GTK_TYPE_BUTTON, "name", "stop-layout", "label", "Stop", "has-frame", FALSE, NULL);
    g_signal_connect_swapped(stop, "clicked", G_CALLBACK(on_stop), self);
    gtk_box_set_spacing(GTK_BOX(bar), 8);
    gtk_box_append(GTK_BOX(bar), g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, "margin-start", 8, NULL));
    gtk_box_append(GTK_BOX(bar), gtk_label_new("Laying out…"));
    gtk_box_append(GTK_BOX(bar), stop);
    gtk_widget_set_visible(bar, FALSE);
    return bar;
}

static GtkWidget *new_overlay(CpModelView *self)
{
    GtkOverlay *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", self->canvas, NULL);
    self->hint = g_object_new(GTK_TYPE_LABEL, "name", "model-hint", "halign", GTK_ALIGN_START, "valign",
                              GTK_ALIGN_END, "margin-end", 280, "xalign", 0.0, "wrap", TRUE, "lines", 2,
                              "ellipsize", PANGO_ELLIPSIZE_END, "can-target", FALSE, "css-classes",
                              (const char *[]){"caption", NULL}, NULL);
    self->progress = new_progress(self);
    gtk_overlay_add_overlay(overlay, GTK_WIDGET(self->hint));
    gtk_overlay_add_overlay(overlay, new_tools(self));
    gtk_overlay_add_overlay(overlay, self->progress);
    gtk_overlay_add_overlay(overlay, self->finder = cp_model_view_new_finder(self));
    self->editor = cp_label_editor_new(self->canvas, overlay);
    return GTK_WIDGET(overlay);
}

static void follow(CpModelView *self, gpointer source, const char *signal, GCallback handler)
{
    g_signal_connect_object(source, signal, handler, self, G_CONNECT_SWAPPED);
}

GtkWidget *cp_model_view_new(CpSession *session)
{
    static const CpJobKind laying_out = {
        .work = lay_out, .done = on_laid_out, .free_request = free_request, .free_result = free_document};
    CpModelView *self = g_object_new(CP_TYPE_MODEL_VIEW, "name", "model-view", NULL);
    self->session = session;
    self->board = cp_board_new(session);
    self->canvas = cp_canvas_new(self->board);
    self->outline = cp_outline_new(self->canvas);
    self->layout = cp_runner_new(&laying_out, self);
    gtk_widget_set_visible(self->outline, FALSE);
    gtk_box_append(GTK_BOX(self), self->outline);
    self->text = cp_text_pane_new(session);
    gtk_box_append(GTK_BOX(self),
                   g_object_new(GTK_TYPE_PANED, "start-child", new_overlay(self), "shrink-start-child", FALSE,
                                "end-child", self->text, "shrink-end-child", FALSE, "hexpand", TRUE, NULL));
    cp_model_view_add_commands(self);

    follow(self, session, "opened", G_CALLBACK(on_opened));
    follow(self, session, "changed", G_CALLBACK(on_changed));
    follow(self, session, "reveal", G_CALLBACK(on_reveal));
    follow(self, self->board, "selection-changed", G_CALLBACK(on_selection_changed));
    follow(self, self->text, "line-entered", G_CALLBACK(on_line_entered));
    follow(self, self->text, "soundness-changed", G_CALLBACK(on_text_changed));
    follow(self, self->text, "notify::visible", G_CALLBACK(on_text_changed));
    follow(self, self->canvas, "hint-changed", G_CALLBACK(update_hint));
    follow(self, cp_settings(), "changed::shows-hints", G_CALLBACK(update_hint));
    follow(self, self->canvas, "view-changed", G_CALLBACK(on_view_changed));
    g_signal_connect_after(self, "map", G_CALLBACK(on_map), NULL);
    on_opened(self);
    on_changed(self);
    return GTK_WIDGET(self);
}

static void cp_model_view_init(CpModelView *self)
{
}

static void dispose(GObject *object)
{
    CpModelView *self = CP_MODEL_VIEW(object);
    g_clear_pointer(&self->layout, cp_runner_free);
    if (self->board) {
        g_signal_handlers_disconnect_by_data(self->session, self);
        g_signal_handlers_disconnect_by_data(self->board, self);
    }
    G_OBJECT_CLASS(cp_model_view_parent_class)->dispose(object);
    g_clear_object(&self->actions);
    g_clear_object(&self->board);
}

static void cp_model_view_class_init(CpModelViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}
