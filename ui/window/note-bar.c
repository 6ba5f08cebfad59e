#include "ui/window/note-bar.h"

#include <glib/gi18n.h>

#include "ui/session/description.h"
#include "ui/widgets/rows.h"

enum {
    MOST_LINES = 4,
    MOST_CHARACTERS = 600,
};

static const char CREDIT[] = "Source:";

static void show_text(CpSession *session, GtkLabel *label)
{
    const CpDocument *document = cp_session_document(session);
    g_autofree char *whole = cp_document_note(document);
    g_autofree char *note = g_utf8_substring(whole, 0, MIN(g_utf8_strlen(whole, -1), MOST_CHARACTERS));
    g_autofree char *credit = NULL;
    char *last_line = strrchr(note, '\n');
    if (last_line != NULL && g_str_has_prefix(last_line + 1, CREDIT)) {
        credit = g_strdup(last_line);
        *last_line = '\0';
        credit[0] = ' ';
    }
    const char *title = cp_document_title(document);
    g_autofree char *markup = g_markup_printf_escaped(
        "<b>%s</b>%s%s<span alpha='60%%'>%s</span>", title, *title != '\0' ? "  ·  " : "",
        g_strdelimit(note, "\n", ' '), credit != NULL ? credit : "");
    if (!g_str_equal(markup, gtk_label_get_label(label)))
        gtk_label_set_markup(label, markup);
}

static void opened(CpSession *session, GtkWidget *bar)
{
    gtk_widget_set_visible(bar, cp_document_first(cp_session_document(session), CP_LINE_NOTE) != NULL);
}

GtkWidget *cp_note_bar_new(CpSession *session)
{
    GtkWidget *label = cp_paragraph_new("", NULL);
    g_object_set(label, "lines", MOST_LINES, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *close = cp_icon_button_new("window-close-symbolic", _("Put the note away"));
    GtkWidget *bar = cp_line_up(8, label, close, NULL);
    g_object_set(bar, "name", "note-bar", "visible", FALSE, NULL);
    g_signal_connect_swapped(close, "clicked", G_CALLBACK(gtk_widget_hide), bar);
    g_signal_connect_object(session, "opened", G_CALLBACK(opened), bar, 0);
    g_signal_connect_object(session, "changed", G_CALLBACK(show_text), label, 0);
    return bar;
}
