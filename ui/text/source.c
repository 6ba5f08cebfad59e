#include "ui/text/source.h"

#include <glib/gi18n.h>
#include <gtksourceview/gtksource.h>

#include "ui/text/completion.h"
#include "ui/widgets/settings.h"

#define LANGUAGES "resource:///org/counterpoint/Counterpoint/languages"

void cp_source_prepare(void)
{
    gtk_source_init();
    gtk_source_language_manager_prepend_search_path(gtk_source_language_manager_get_default(), LANGUAGES);
}

/* The first time, this reads the head of every language on the machine, so it waits for a quiet moment. */
static gboolean start_colouring(gpointer buffer)
{
    gtk_source_buffer_set_language(
        buffer, gtk_source_language_manager_get_language(gtk_source_language_manager_get_default(), "ocmdp"));
    return G_SOURCE_REMOVE;
}

static void follow_theme(GtkSourceBuffer *buffer)
{
    const char *name =
        adw_style_manager_get_dark(adw_style_manager_get_default()) ? "Adwaita-dark" : "Adwaita";
    gtk_source_buffer_set_style_scheme(buffer, gtk_source_style_scheme_manager_get_scheme(
                                                   gtk_source_style_scheme_manager_get_default(), name));
}

GtkTextView *cp_source_view_new(CpSession *session)
{
    g_autoptr(GtkSourceBuffer) buffer = gtk_source_buffer_new(NULL);
    g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, start_colouring, g_object_ref(buffer), g_object_unref);
    /* The session has the one history. */
    gtk_text_buffer_set_enable_undo(GTK_TEXT_BUFFER(buffer), FALSE);
    follow_theme(buffer);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(follow_theme), buffer,
                            G_CONNECT_SWAPPED);

    GtkSourceView *view =
        g_object_new(GTK_SOURCE_TYPE_VIEW, "buffer", buffer, "name", "text", "monospace", TRUE,
                     "highlight-current-line", TRUE, "accepts-tab", FALSE, "wrap-mode", GTK_WRAP_WORD_CHAR,
                     "indent", -24, "left-margin", 6, "top-margin", 6, "bottom-margin", 6, NULL);
    g_settings_bind(cp_settings(), "shows-line-numbers", view, "show-line-numbers",
                    G_SETTINGS_BIND_GET | G_SETTINGS_BIND_NO_SENSITIVITY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("The document as text"), -1);
    g_autoptr(GtkSourceCompletionProvider) names = cp_completion_new(session);
    gtk_source_completion_add_provider(gtk_source_view_get_completion(view), names);
    g_object_set(gtk_source_view_get_completion(view), "show-icons", FALSE, NULL);
    return GTK_TEXT_VIEW(view);
}
