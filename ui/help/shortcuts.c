#include "ui/help/shortcuts.h"

#include <glib/gi18n.h>

#include "ui/widgets/rows.h"

enum {
    N_COLUMNS = 3
};

/* An entry with no keys begins a group. */
static const struct {
    const char *title, *keys;
} ENTRIES[] = {
    {N_("Files"), NULL},
    {N_("New model"), "<Control>n"},
    {N_("Open"), "<Control>o"},
    {N_("Save"), "<Control>s"},
    {N_("Save as"), "<Control><Shift>s"},
    {N_("Import from PRISM"), "<Control>i"},
    {N_("Export"), "<Control>e"},
    {N_("Close the model"), "<Control>w"},
    {N_("New tab"), "<Control>t"},
    {N_("Next tab"), "<Control>Tab"},
    {N_("New window"), "<Control><Shift>n"},
    {N_("Quit"), "<Control>q"},

    {N_("Anywhere"), NULL},
    {N_("Undo"), "<Control>z"},
    {N_("Redo"), "<Control><Shift>z"},
    {N_("Synthesise, or stop"), "<Control>Return"},
    {N_("Model view"), "<Alt>1"},
    {N_("Chain view"), "<Alt>2"},
    {N_("Explore view"), "<Alt>3"},
    {N_("Next part of the window"), "F6"},
    {N_("Sidebar"), "F7"},
    {N_("Counter strip"), "F8"},
    {N_("Preferences"), "<Control>comma"},
    {N_("Help"), "F1"},

    {N_("Drawing"), NULL},
    {N_("Add a state"), "n"},
    {N_("Add an action"), "a"},
    {N_("Add an outcome"), "o"},
    {N_("Edit the label"), "Return"},
    {N_("Start here"), "s"},
    {N_("Target, or not"), "t"},
    {N_("Dead end"), "d"},
    {N_("Change the update"), "plus minus"},
    {N_("Delete"), "Delete"},

    {N_("Arranging"), NULL},
    {N_("Select all"), "<Control>a"},
    {N_("Copy"), "<Control>c"},
    {N_("Paste"), "<Control>v"},
    {N_("Duplicate"), "<Control>d"},
    {N_("Nudge"), "Left Right"},
    {N_("Lay out afresh"), "<Control>l"},
    {N_("Zoom to fit"), "f"},
    {N_("Outline"), "F9"},
    {N_("Text"), "<Control>u"},
    {N_("Find a state"), "<Control>f"},

    {N_("Counter Strip"), NULL},
    {N_("Next cell or cut"), "Left Right"},
    {N_("Choose, or type a position"), "Return"},
    {N_("Choose by number"), "1...9"},
    {N_("Cut"), "c"},
    {N_("Move a cut up"), "<Shift>Right"},
    {N_("Merge"), "Delete"},
    {N_("Repeat from here"), "r"},

    {N_("Chain"), NULL},
    {N_("Next configuration"), "Left Right"},
    {N_("Go to the start"), "Home"},
    {N_("Next jump"), "space"},
    {N_("Follow the jump"), "Return"},
    {N_("Next or previous stage"), "s <Shift>s"},
    {N_("Fold the band"), "f"},
    {N_("Zoom"), "plus minus"},
    {N_("Zoom to fit"), "0"},
};

static GtkWidget *columns_new(void)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "name", "shortcuts", "column-spacing", 36, "row-spacing",
                                   20, "halign", GTK_ALIGN_CENTER, NULL);
    GtkBox *group = NULL;
    int n_groups = 0;
    for (guint i = 0; i < G_N_ELEMENTS(ENTRIES); i++) {
        GtkWidget *title =
            g_object_new(GTK_TYPE_LABEL, "label", _(ENTRIES[i].title), "xalign", 0.0, "hexpand", TRUE, NULL);
        if (ENTRIES[i].keys != NULL) {
            gtk_box_append(group, cp_line_up(12, title, gtk_shortcut_label_new(ENTRIES[i].keys), NULL));
            continue;
        }
        gtk_widget_add_css_class(title, "heading");
        group = GTK_BOX(cp_column_up(4, title, NULL));
        gtk_grid_attach(GTK_GRID(grid), GTK_WIDGET(group), n_groups % N_COLUMNS, n_groups / N_COLUMNS, 1, 1);
        n_groups++;
    }
    return grid;
}

/* GTK's own shortcuts window would need several pages for these, and newer versions drop it. */
void cp_shortcuts_show(GtkWindow *parent)
{
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", columns_new(), "vexpand", TRUE,
                     "propagate-natural-width", TRUE, "propagate-natural-height", TRUE, NULL);
    GtkWidget *window = g_object_new(ADW_TYPE_WINDOW, "title", _("Keyboard Shortcuts"), "transient-for",
                                     parent, "modal", TRUE, "destroy-with-parent", TRUE, "content",
                                     cp_column_up(0, adw_header_bar_new(), scroller, NULL), NULL);
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0), gtk_named_action_new("window.close")));
    gtk_widget_add_controller(window, keys);
    gtk_window_present(GTK_WINDOW(window));
}
