#include "ui/sidebar/blank.h"

struct _CpBlank {
    GtkEntry parent_instance;
    CpSession *session;
    CpBlankEdit edit;
    CpLineId line_id;
    char *stored;
};

G_DEFINE_FINAL_TYPE(CpBlank, cp_blank, GTK_TYPE_ENTRY)

static void mark_faults(CpBlank *blank)
{
    const CpFaults *faults = cp_session_model(blank->session)->faults;
    const char *mark = NULL;
    for (guint i = 0; blank->line_id != CP_NO_LINE && mark == NULL && i < cp_faults_count(faults); i++) {
        const CpFault *fault = cp_faults_get(faults, i);
        if (fault->line_id == blank->line_id)
            mark = fault->severity == CP_FAULT_WARNING ? "warning" : "error";
    }
    gtk_widget_set_css_classes(GTK_WIDGET(blank), (const char *[]){mark, NULL});
}

static gboolean has_typing(CpBlank *blank)
{
    return !g_str_equal(gtk_editable_get_text(GTK_EDITABLE(blank)), blank->stored);
}

static void revert(CpBlank *blank)
{
    if (has_typing(blank))
        gtk_editable_set_text(GTK_EDITABLE(blank), blank->stored);
    mark_faults(blank);
}

static gboolean commit(CpBlank *blank)
{
    if (!has_typing(blank))
        return TRUE;
    const CpDocument *document = cp_session_committed(blank->session);
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(blank))));
    g_autoptr(GError) error = NULL;
    CpDocument *edited = blank->edit(document, cp_document_find(document, blank->line_id), typed, &error);
    return cp_session_take(blank->session, edited, &error);
}

static void entered(CpBlank *blank)
{
    if (!commit(blank)) {
        gtk_widget_add_css_class(GTK_WIDGET(blank), "error");
        return;
    }
    revert(blank);
    gtk_editable_select_region(GTK_EDITABLE(blank), 0, -1);
}

static void left(CpBlank *blank)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(blank));
    /* A visit to another window does not end the typing. */
    if (root == NULL || !gtk_window_is_active(GTK_WINDOW(root)))
        return;
    commit(blank);
    revert(blank);
    gtk_editable_select_region(GTK_EDITABLE(blank), 0, 0);
}

/* So that a click and some typing replace the value. It waits until the click has placed the cursor. */
static gboolean select_after_click(gpointer blank)
{
    if (gtk_widget_get_focus_child(blank) != NULL && !has_typing(blank))
        gtk_editable_select_region(blank, 0, -1);
    return G_SOURCE_REMOVE;
}

static void focused(CpBlank *blank)
{
    g_idle_add_full(G_PRIORITY_HIGH, select_after_click, g_object_ref(blank), g_object_unref);
}

static gboolean escaped(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
    const gboolean had_typing = has_typing(CP_BLANK(widget));
    revert(CP_BLANK(widget));
    return had_typing;
}

static void reveal(CpBlank *blank, CpLineId line_id)
{
    if (line_id != CP_NO_LINE && line_id == blank->line_id)
        gtk_widget_grab_focus(GTK_WIDGET(blank));
}

static void cp_blank_finalize(GObject *object)
{
    g_object_unref(CP_BLANK(object)->session);
    g_free(CP_BLANK(object)->stored);
    G_OBJECT_CLASS(cp_blank_parent_class)->finalize(object);
}

static void cp_blank_class_init(CpBlankClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_blank_finalize;
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, escaped, NULL);
}

static void cp_blank_init(CpBlank *blank)
{
    blank->stored = g_strdup("");
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "enter", G_CALLBACK(focused), blank);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(left), blank);
    gtk_widget_add_controller(GTK_WIDGET(blank), focus);
    g_signal_connect(blank, "activate", G_CALLBACK(entered), NULL);
}

GtkWidget *cp_blank_new(CpSession *session, const char *name, const char *placeholder, CpBlankEdit edit)
{
    CpBlank *blank = g_object_new(CP_TYPE_BLANK, "name", name, "placeholder-text", placeholder, "xalign", 1.0,
                                  "width-chars", 3, "max-width-chars", 3, "truncate-multiline", TRUE, NULL);
    blank->session = g_object_ref(session);
    blank->edit = edit;
    g_signal_connect_object(session, "opened", G_CALLBACK(revert), blank, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "reveal", G_CALLBACK(reveal), blank, G_CONNECT_SWAPPED);
    mark_faults(blank);
    return GTK_WIDGET(blank);
}

void cp_blank_show(GtkWidget *widget, const CpLine *line, const char *text)
{
    CpBlank *blank = CP_BLANK(widget);
    blank->line_id = line != NULL ? line->id : CP_NO_LINE;
    if (text == NULL)
        text = "";
    if (g_str_equal(text, blank->stored)) {
        mark_faults(blank);
        return;
    }
    g_free(blank->stored);
    blank->stored = g_strdup(text);
    revert(blank);
}
