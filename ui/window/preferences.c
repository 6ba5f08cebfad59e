#include "ui/window/preferences.h"

#include "ui/widgets/built-in.h"
#include "ui/widgets/settings.h"

void cp_preferences_show(GtkWindow *parent)
{
    /* The controls name their settings, as actions. */
    static const char *const keys[] = {"style", "reloads", "shows-hints", "shows-line-numbers"};
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
        g_autoptr(GAction) action = g_settings_create_action(cp_settings(), keys[i]);
        g_action_map_add_action(G_ACTION_MAP(actions), action);
    }
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(CP_RESOURCES "/preferences.ui");
    GtkWindow *dialog = GTK_WINDOW(gtk_builder_get_object(builder, "preferences"));
    gtk_widget_insert_action_group(GTK_WIDGET(dialog), "settings", G_ACTION_GROUP(actions));
    gtk_window_set_transient_for(dialog, parent);
    gtk_window_present(dialog);
}
