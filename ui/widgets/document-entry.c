#include "ui/widgets/document-entry.h"

struct _CpDocumentEntry {
    GtkEntry parent_instance;
    CpSession *session;
    CpEntryEdit edit;
    CpLineId line_id;
    char *stored;
};

G_DEFINE_FINAL_TYPE(CpDocumentEntry, cp_document_entry, GTK_TYPE_ENTRY)

static void mark_faults(CpDocumentEntry *entry)
{
    const CpFaults *faults = cp_session_model(entry->session)->faults;
    const char *mark = NULL;
    for (guint i = 0; entry->line_id != CP_NO_LINE && mark == NULL && i < cp_faults_count(faults); i++) {
        const CpFault *fault = cp_faults_get(faults, i);
        if (fault->line_id == entry->line_id)
            mark = fault->severity == CP_FAULT_WARNING ? "warning" : "error";
    }
    gtk_widget_set_css_classes(GTK_WIDGET(entry), (const char *[]){mark, NULL});
}

static gboolean has_typing(CpDocumentEntry *entry)
{
    return !g_str_equal(gtk_editable_get_text(GTK_EDITABLE(entry)), entry->stored);
}

static void revert(CpDocumentEntry *entry)
{
    if (has_typing(entry))
        gtk_editable_set_text(GTK_EDITABLE(entry), entry->stored);
    mark_faults(entry);
}

static gboolean commit(CpDocumentEntry *entry)
{
    if (!has_typing(entry))
        return TRUE;
    const CpDocument *document = cp_session_committed(entry->session);
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
    g_autoptr(GError) error = NULL;
    CpDocument *edited = entry->edit(document, cp_document_find(document, entry->line_id), typed, &error);
    return cp_session_take(entry->session, edited, &error);
}

static void entered(CpDocumentEntry *entry)
{
    if (!commit(entry)) {
        gtk_widget_add_css_class(GTK_WIDGET(entry), "error");
        return;
    }
    revert(entry);
    gtk_editable_select_region(GTK_EDITABLE(entry), 0, -1);
}

static void left(CpDocumentEntry *entry)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(entry));
    /* A visit to another window does not end the typing. */
    if (root == NULL || !gtk_window_is_active(GTK_WINDOW(root)))
        return;
    commit(entry);
    revert(entry);
    gtk_editable_select_region(GTK_EDITABLE(entry), 0, 0);
}

/* So that a click and some typing replace the value. It waits until the click has placed the cursor. */
static gboolean select_after_click(gpointer entry)
{
    if (gtk_widget_get_focus_child(entry) != NULL && !has_typing(entry))
        gtk_editable_select_region(entry, 0, -1);
    return G_SOURCE_REMOVE;
}

static void focused(CpDocumentEntry *entry)
{
    g_idle_add_full(G_PRIORITY_HIGH, select_after_click, g_object_ref(entry), g_object_unref);
}

static gboolean escaped(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
    const gboolean had_typing = has_typing(CP_DOCUMENT_ENTRY(widget));
    revert(CP_DOCUMENT_ENTRY(widget));
    return had_typing;
}

static void reveal(CpDocumentEntry *entry, CpLineId line_id)
{
    if (line_id != CP_NO_LINE && line_id == entry->line_id)
        gtk_widget_grab_focus(GTK_WIDGET(entry));
}

static void cp_document_entry_finalize(GObject *object)
{
    g_object_unref(CP_DOCUMENT_ENTRY(object)->session);
    g_free(CP_DOCUMENT_ENTRY(object)->stored);
    G_OBJECT_CLASS(cp_document_entry_parent_class)->finalize(object);
}

static void cp_document_entry_class_init(CpDocumentEntryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_document_entry_finalize;
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, escaped, NULL);
}

static void cp_document_entry_init(CpDocumentEntry *entry)
{
    entry->stored = g_strdup("");
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "enter", G_CALLBACK(focused), entry);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(left), entry);
    gtk_widget_add_controller(GTK_WIDGET(entry), focus);
    g_signal_connect(entry, "activate", G_CALLBACK(entered), NULL);
}

GtkWidget *cp_document_entry_new(CpSession *session, const char *name, const char *placeholder,
                                 CpEntryEdit edit)
{
    CpDocumentEntry *entry =
        g_object_new(CP_TYPE_DOCUMENT_ENTRY, "name", name, "placeholder-text", placeholder, "xalign", 1.0,
                     "width-chars", 3, "max-width-chars", 3, "truncate-multiline", TRUE, NULL);
    entry->session = g_object_ref(session);
    entry->edit = edit;
    g_signal_connect_object(session, "opened", G_CALLBACK(revert), entry, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "reveal", G_CALLBACK(reveal), entry, G_CONNECT_SWAPPED);
    mark_faults(entry);
    return GTK_WIDGET(entry);
}

void cp_document_entry_show(GtkWidget *widget, const CpLine *line, const char *text)
{
    CpDocumentEntry *entry = CP_DOCUMENT_ENTRY(widget);
    entry->line_id = line != NULL ? line->id : CP_NO_LINE;
    if (text == NULL)
        text = "";
    if (g_str_equal(text, entry->stored)) {
        mark_faults(entry);
        return;
    }
    g_free(entry->stored);
    entry->stored = g_strdup(text);
    revert(entry);
}
