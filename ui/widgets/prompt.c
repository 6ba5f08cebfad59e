#include "ui/widgets/prompt.h"

#include "ui/widgets/rows.h"

static gboolean remove_popover(gpointer popover)
{
    if (gtk_widget_get_parent(popover))
        gtk_widget_unparent(popover);
    return G_SOURCE_REMOVE;
}

/* GTK is still busy with a popover when it says that it closed. */
static void on_closed(GtkWidget *popover)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, remove_popover, g_object_ref(popover), g_object_unref);
}

void cp_popover_open(GtkWidget *popover, GtkWidget *parent, CpRect place, CpSession *session)
{
    gtk_widget_set_parent(popover, parent);
    gtk_popover_set_position(GTK_POPOVER(popover), GTK_POS_TOP);
    gtk_popover_set_pointing_to(GTK_POPOVER(popover), &(GdkRectangle){(int)place.x, (int)place.y,
                                                                      (int)place.width, (int)place.height});
    g_signal_connect(popover, "closed", G_CALLBACK(on_closed), NULL);
    g_signal_connect_object(parent, "unrealize", G_CALLBACK(remove_popover), popover, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(gtk_popover_popdown), popover,
                            G_CONNECT_SWAPPED);
    gtk_popover_popup(GTK_POPOVER(popover));
}

static GtkWidget *wrapped_label(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, "max-width-chars", 32, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(label, "caption");
    gtk_widget_add_css_class(label, style);
    return label;
}

GtkWidget *cp_complaint_new(void)
{
    GtkWidget *label = wrapped_label("", "error");
    gtk_widget_set_visible(label, FALSE);
    return label;
}

void cp_commit_or_complain(CpSession *session, CpDocument *edited, const GError *error, GtkWidget *complaint)
{
    GtkPopover *popover = GTK_POPOVER(gtk_widget_get_ancestor(complaint, GTK_TYPE_POPOVER));
    if (edited) {
        gtk_popover_popdown(popover);
        cp_session_take(session, edited, NULL);
        return;
    }
    cp_label_set(complaint, error->message);
    gtk_widget_set_visible(complaint, TRUE);
    gtk_popover_present(popover);
}

typedef struct {
    CpSession *session;
    CpPromptFunc edit;
    guint subject;
    GtkWidget *complaint;
} Asking;

static void on_activate(GtkEditable *entry, const Asking *asking)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
    CpDocument *edited = asking->edit(cp_session_model(asking->session), asking->subject, text, &error);
    cp_commit_or_complain(asking->session, edited, error, asking->complaint);
}

void cp_prompt_open(const CpPrompt *prompt, GtkWidget *parent, CpRect place, CpSession *session)
{
    Asking *asking = g_new(Asking, 1);
    *asking = (Asking){session, prompt->edit, prompt->subject, cp_complaint_new()};
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", prompt->heading, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(heading, "heading");
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", "strip-prompt", "text", prompt->text, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL, prompt->heading, -1);
    g_signal_connect(entry, "activate", G_CALLBACK(on_activate), asking);
    g_object_set_data_full(G_OBJECT(entry), "asking", asking, g_free);

    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    gtk_box_append(GTK_BOX(box), heading);
    gtk_box_append(GTK_BOX(box), entry);
    if (prompt->help)
        gtk_box_append(GTK_BOX(box), wrapped_label(prompt->help, "dim-label"));
    gtk_box_append(GTK_BOX(box), asking->complaint);
    cp_popover_open(g_object_new(GTK_TYPE_POPOVER, "child", box, NULL), parent, place, session);
    gtk_widget_grab_focus(entry);
}
