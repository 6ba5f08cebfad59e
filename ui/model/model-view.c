#include "ui/model/model-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/draw/model/layout.h"
#include "ui/model/model-view-private.h"
#include "ui/model/outline.h"
#include "ui/widgets/built-in.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/settings.h"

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
        hint = _("Drag from a state’s rim for an action, from the ring round a dot for an outcome");
    if (!hint && cp_document_first(document, CP_LINE_STATE))
        hint = _("Drag from the rim of a state to draw an action");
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

static void follow(CpModelView *self, gpointer source, const char *signal, GCallback handler)
{
    g_signal_connect_object(source, signal, handler, self, G_CONNECT_SWAPPED);
}

GtkWidget *cp_model_view_new(CpSession *session)
{
    static const CpJobKind laying_out = {
        .work = lay_out, .done = on_laid_out, .free_request = free_request, .free_result = free_document};
    CpModelView *self = g_object_new(CP_TYPE_MODEL_VIEW, NULL);
    self->session = session;
    self->board = cp_board_new(session);
    self->canvas = cp_canvas_new(self->board);
    self->outline = cp_outline_new(self->canvas);
    self->layout = cp_runner_new(&laying_out, self);
    gtk_widget_set_visible(self->outline, FALSE);
    gtk_box_prepend(GTK_BOX(self), self->outline);
    self->text = cp_text_pane_new(session);
    gtk_paned_set_end_child(self->panes, GTK_WIDGET(self->text));
    gtk_overlay_set_child(self->overlay, GTK_WIDGET(self->canvas));
    gtk_overlay_add_overlay(self->overlay, self->finder = cp_model_view_new_finder(self));
    self->editor = cp_label_editor_new(self->canvas, self->overlay);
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
    gtk_widget_init_template(GTK_WIDGET(self));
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
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, CP_RESOURCES "/model-view.ui");
    gtk_widget_class_bind_template_child(widget_class, CpModelView, panes);
    gtk_widget_class_bind_template_child(widget_class, CpModelView, overlay);
    gtk_widget_class_bind_template_child(widget_class, CpModelView, hint);
    gtk_widget_class_bind_template_child(widget_class, CpModelView, zoom);
    gtk_widget_class_bind_template_child(widget_class, CpModelView, progress);
    gtk_widget_class_bind_template_callback(widget_class, on_stop);
}
