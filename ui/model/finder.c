/* Finding a state by its name. */
#include <glib/gi18n.h>
#include <string.h>

#include "ui/model/model-view-private.h"

/* From the selected state on, or with `step` from the one after or before it. */
static void find(CpModelView *view, int step)
{
    const CpScene *scene = cp_board_scene(view->board);
    const CpSceneState *current = cp_scene_state(scene, cp_board_current(view->board).line);
    g_autofree char *sought = g_utf8_casefold(gtk_editable_get_text(GTK_EDITABLE(view->finder)), -1);
    const int count = (int)scene->n_states, first = current ? (int)(current - scene->states) + step : 0;
    gtk_widget_remove_css_class(view->finder, "error");
    for (int i = 0; *sought && i < count; i++) {
        const CpSceneState *state = &scene->states[(first + (step < 0 ? -i : i) + count) % count];
        g_autofree char *name = g_utf8_casefold(state->name, -1);
        if (state->line == CP_NO_LINE || !strstr(name, sought))
            continue;
        cp_model_view_go_to(view, state->line);
        return;
    }
    if (*sought)
        gtk_widget_add_css_class(view->finder, "error");
}

static void find_here(CpModelView *view)
{
    find(view, 0);
}

static void find_next(CpModelView *view)
{
    find(view, 1);
}

static void find_previous(CpModelView *view)
{
    find(view, -1);
}

static void close_finder(CpModelView *view)
{
    gtk_widget_grab_focus(GTK_WIDGET(view->canvas));
    gtk_widget_hide(view->finder);
}

GtkWidget *cp_model_view_new_finder(CpModelView *view)
{
    GtkWidget *entry =
        g_object_new(GTK_TYPE_SEARCH_ENTRY, "name", "find-state", "placeholder-text", _("Find a state"),
                     "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_START, "visible", FALSE, NULL);
    gtk_widget_add_css_class(entry, "floating");
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Find a state"),
                                   -1);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(find_here), view);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(find_next), view);
    g_signal_connect_swapped(entry, "next-match", G_CALLBACK(find_next), view);
    g_signal_connect_swapped(entry, "previous-match", G_CALLBACK(find_previous), view);
    g_signal_connect_swapped(entry, "stop-search", G_CALLBACK(close_finder), view);
    return entry;
}
