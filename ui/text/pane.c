#include "ui/text/pane.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/edit/lines/retype.h"
#include "ui/text/source.h"
#include "ui/widgets/rows.h"

enum {
    PAUSE_MILLISECONDS = 250 /* in the typing, after which the drawing follows */
};

struct _CpTextPane {
    GtkBox parent_instance;
    CpSession *session;
    GtkTextView *view;
    GtkTextBuffer *buffer;
    GtkWidget *remark;
    CpDocument *base;      /* the last that the text matched in full */
    CpDocument *committed; /* what the session holds for the present text */
    CpFaults *syntax;      /* of the present text */
    guint timer, scroll_idle;
    gboolean is_busy; /* the change at hand is the pane's own */
};

G_DEFINE_FINAL_TYPE(CpTextPane, cp_text_pane, GTK_TYPE_BOX)

static guint line_entered, soundness_changed;

gboolean cp_text_pane_is_unfinished(CpTextPane *pane)
{
    return cp_faults_count(pane->syntax) > 0;
}

static void keep(CpDocument **place, const CpDocument *document)
{
    g_autoptr(CpDocument) old = *place;
    *place = cp_document_ref(document);
}

static char *buffer_text(const CpTextPane *self)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    return gtk_text_buffer_get_text(self->buffer, &start, &end, TRUE);
}

static guint cursor_line(const CpTextPane *self)
{
    GtkTextIter cursor;
    gtk_text_buffer_get_iter_at_mark(self->buffer, &cursor, gtk_text_buffer_get_insert(self->buffer));
    return (guint)gtk_text_iter_get_line(&cursor);
}

/* NULL while the model has nothing to say yet. */
static const CpFaults *faults_shown(CpTextPane *self)
{
    if (cp_text_pane_is_unfinished(self))
        return self->syntax;
    return cp_session_is_compiling(self->session) ? NULL : cp_session_model(self->session)->faults;
}

/* The fault of the cursor's line, or else the first that keeps the text from parsing. */
static void show_remark(CpTextPane *self)
{
    const CpFaults *faults = faults_shown(self);
    const CpFault *shown = faults == self->syntax ? cp_faults_get(faults, 0) : NULL;
    for (guint i = faults ? cp_faults_count(faults) : 0; i-- > 0;) {
        const CpFault *fault = cp_faults_get(faults, i);
        if (fault->line == cursor_line(self) + 1 && (faults == self->syntax || fault->line_id != CP_NO_LINE))
            shown = fault;
    }
    g_autofree char *text = shown ? g_strdup_printf(_("Line %u: %s"), shown->line, shown->message) : NULL;
    cp_label_show(self->remark, text);
}

static void underline(CpTextPane *self, const CpFault *fault)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_iter_at_line_offset(self->buffer, &start, (int)fault->line - 1,
                                            (int)fault->column - 1);
    end = start;
    if (gtk_text_iter_ends_line(&end))
        gtk_text_iter_set_line_offset(&start, 0);
    while (!gtk_text_iter_ends_line(&end) && !g_unichar_isspace(gtk_text_iter_get_char(&end)))
        gtk_text_iter_forward_char(&end);
    gtk_text_buffer_apply_tag_by_name(self->buffer, fault->severity == CP_FAULT_WARNING ? "warning" : "error",
                                      &start, &end);
}

static void show_faults(CpTextPane *self)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    gtk_text_buffer_remove_tag_by_name(self->buffer, "error", &start, &end);
    gtk_text_buffer_remove_tag_by_name(self->buffer, "warning", &start, &end);
    const CpFaults *faults = faults_shown(self);
    for (guint i = 0; faults && i < cp_faults_count(faults); i++)
        if (faults == self->syntax || cp_faults_get(faults, i)->line_id != CP_NO_LINE)
            underline(self, cp_faults_get(faults, i));
    show_remark(self);
    g_signal_emit(self, soundness_changed, 0);
}

/* Changes only what differs, so that the cursor and the view stay where they are. */
static void replace_text(CpTextPane *self, const char *text)
{
    g_autofree char *old = buffer_text(self);
    const gsize old_length = strlen(old), length = strlen(text);
    gsize head = 0, tail = 0;
    while (head < MIN(old_length, length) && old[head] == text[head])
        head++;
    while (head > 0 && (old[head] & 0xc0) == 0x80)
        head--;
    while (head + tail < MIN(old_length, length) && old[old_length - 1 - tail] == text[length - 1 - tail])
        tail++;
    while (tail > 0 && (old[old_length - tail] & 0xc0) == 0x80)
        tail--;
    GtkTextIter start, end;
    gtk_text_buffer_get_iter_at_offset(self->buffer, &start, (int)g_utf8_strlen(old, (gssize)head));
    gtk_text_buffer_get_iter_at_offset(self->buffer, &end,
                                       (int)g_utf8_strlen(old, (gssize)(old_length - tail)));
    self->is_busy = TRUE;
    gtk_text_buffer_delete(self->buffer, &start, &end);
    gtk_text_buffer_insert(self->buffer, &start, text + head, (int)(length - head - tail));
    self->is_busy = FALSE;
}

static void forget_syntax(CpTextPane *self)
{
    g_clear_pointer(&self->syntax, cp_faults_free);
    self->syntax = cp_faults_new();
}

static void follow_session(CpTextPane *self)
{
    if (self->is_busy || !gtk_widget_get_mapped(GTK_WIDGET(self)) || cp_session_is_previewing(self->session))
        return;
    const CpDocument *document = cp_session_document(self->session);
    /* Typing that is under way wins over what the program does meanwhile, such as laying out. */
    if (document != self->committed && self->timer == 0) {
        g_autofree char *text = cp_document_text(document);
        replace_text(self, text);
        forget_syntax(self);
        keep(&self->base, document);
        keep(&self->committed, document);
    }
    show_faults(self);
}

static void commit(CpTextPane *self)
{
    if (self->timer == 0)
        return;
    g_clear_handle_id(&self->timer, g_source_remove);
    forget_syntax(self);
    g_autofree char *text = buffer_text(self);
    g_autoptr(CpDocument) retyped = cp_edit_retype(self->base, text, self->syntax);
    /* The typing in one line is one step to undo. */
    g_autofree char *gesture = g_strdup_printf("typing in %u", cursor_line(self));
    self->is_busy = TRUE;
    cp_session_commit_typed(self->session, retyped, gesture);
    self->is_busy = FALSE;
    keep(&self->committed, cp_session_committed(self->session));
    if (!cp_text_pane_is_unfinished(self))
        keep(&self->base, self->committed);
    show_faults(self);
}

static gboolean on_pause(gpointer self)
{
    commit(self);
    return G_SOURCE_REMOVE;
}

static void on_typed(CpTextPane *self)
{
    if (self->is_busy)
        return;
    g_clear_handle_id(&self->timer, g_source_remove);
    self->timer = g_timeout_add(PAUSE_MILLISECONDS, on_pause, self);
}

static gboolean matches_session(CpTextPane *self)
{
    return self->timer == 0 && self->committed == cp_session_document(self->session) &&
           !cp_text_pane_is_unfinished(self);
}

static void on_cursor_moved(CpTextPane *self)
{
    if (self->is_busy)
        return;
    show_remark(self);
    if (matches_session(self) && gtk_widget_is_focus(GTK_WIDGET(self->view)) &&
        cursor_line(self) < cp_document_n_lines(self->committed))
        g_signal_emit(self, line_entered, 0, cp_document_line(self->committed, cursor_line(self))->id);
}

void cp_text_pane_show_line(CpTextPane *pane, CpLineId line_id)
{
    if (!matches_session(pane) || gtk_widget_is_focus(GTK_WIDGET(pane->view)))
        return;
    for (guint i = 0; i < cp_document_n_lines(pane->committed); i++) {
        if (cp_document_line(pane->committed, i)->id != line_id)
            continue;
        GtkTextIter start;
        gtk_text_buffer_get_iter_at_line(pane->buffer, &start, (int)i);
        gtk_text_buffer_place_cursor(pane->buffer, &start);
        gtk_text_view_scroll_to_mark(pane->view, gtk_text_buffer_get_insert(pane->buffer), 0.1, FALSE, 0, 0);
    }
}

static void on_opened(CpTextPane *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
}

static void show_cursor(gpointer data)
{
    CpTextPane *self = data;
    self->scroll_idle = 0;
    if (gtk_widget_is_focus(GTK_WIDGET(self->view)))
        gtk_text_view_scroll_mark_onscreen(self->view, gtk_text_buffer_get_insert(self->buffer));
}

/* A remark that appears takes room from the view, which must not scroll while it is being laid out. */
static void keep_cursor_in_sight(CpTextPane *self)
{
    if (self->scroll_idle == 0 && !self->is_busy && gtk_widget_get_visible(self->remark))
        self->scroll_idle = g_idle_add_once(show_cursor, self);
}

/* The source view is made when it is first shown, since its language takes time to load. */
static void make_view(CpTextPane *self)
{
    self->view = cp_source_view_new(self->session);
    self->buffer = gtk_text_view_get_buffer(self->view);
    gtk_text_buffer_create_tag(self->buffer, "error", "underline", PANGO_UNDERLINE_ERROR, "underline-rgba",
                               &(GdkRGBA){0.9F, 0.2F, 0.2F, 1}, NULL);
    gtk_text_buffer_create_tag(self->buffer, "warning", "underline", PANGO_UNDERLINE_ERROR, "underline-rgba",
                               &(GdkRGBA){0.85F, 0.6F, 0, 1}, NULL);
    g_signal_connect_object(self->buffer, "changed", G_CALLBACK(on_typed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->buffer, "notify::cursor-position", G_CALLBACK(on_cursor_moved), self,
                            G_CONNECT_SWAPPED);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), self);
    gtk_widget_add_controller(GTK_WIDGET(self->view), focus);
    gtk_box_prepend(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "vexpand",
                                                TRUE, "hscrollbar-policy", GTK_POLICY_EXTERNAL, NULL));
    g_signal_connect_object(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view)), "notify::page-size",
                            G_CALLBACK(keep_cursor_in_sight), self, G_CONNECT_SWAPPED);
}

static void cp_text_pane_map(GtkWidget *widget)
{
    CpTextPane *self = CP_TEXT_PANE(widget);
    if (!self->view)
        make_view(self);
    GTK_WIDGET_CLASS(cp_text_pane_parent_class)->map(widget);
    follow_session(self);
}

static gboolean cp_text_pane_grab_focus(GtkWidget *widget)
{
    CpTextPane *self = CP_TEXT_PANE(widget);
    return self->view && gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void cp_text_pane_dispose(GObject *object)
{
    CpTextPane *self = CP_TEXT_PANE(object);
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_handle_id(&self->scroll_idle, g_source_remove);
    self->is_busy = TRUE;
    G_OBJECT_CLASS(cp_text_pane_parent_class)->dispose(object);
}

static void cp_text_pane_finalize(GObject *object)
{
    CpTextPane *self = CP_TEXT_PANE(object);
    cp_document_unref(self->base);
    cp_document_unref(self->committed);
    cp_faults_free(self->syntax);
    g_object_unref(self->session);
    G_OBJECT_CLASS(cp_text_pane_parent_class)->finalize(object);
}

static void cp_text_pane_class_init(CpTextPaneClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_text_pane_dispose;
    G_OBJECT_CLASS(class)->finalize = cp_text_pane_finalize;
    GTK_WIDGET_CLASS(class)->map = cp_text_pane_map;
    GTK_WIDGET_CLASS(class)->grab_focus = cp_text_pane_grab_focus;
    line_entered = g_signal_new("line-entered", CP_TYPE_TEXT_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_UINT);
    soundness_changed = g_signal_new("soundness-changed", CP_TYPE_TEXT_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                     NULL, G_TYPE_NONE, 0);
}

static void cp_text_pane_init(CpTextPane *self)
{
    self->syntax = cp_faults_new();
    self->remark = cp_paragraph_new("", "caption");
    g_object_set(self->remark, "name", "text-remark", "margin-start", 8, "margin-end", 8, "margin-top", 4,
                 "margin-bottom", 4, "visible", FALSE, NULL);
    gtk_box_append(GTK_BOX(self), self->remark);
}

CpTextPane *cp_text_pane_new(CpSession *session)
{
    CpTextPane *self = g_object_new(CP_TYPE_TEXT_PANE, "name", "text-pane", "orientation",
                                    GTK_ORIENTATION_VERTICAL, "width-request", 300, "visible", FALSE, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "opened", G_CALLBACK(on_opened), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "changed", G_CALLBACK(follow_session), self, G_CONNECT_SWAPPED);
    return self;
}
