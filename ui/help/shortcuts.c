#include "ui/help/shortcuts.h"

#include "ui/widgets/rows.h"

enum {
    N_COLUMNS = 3
};

/* An entry with no keys begins a group. */
static const struct {
    const char *title, *keys;
} ENTRIES[] = {
    {"Files", NULL},
    {"New model", "<Control>n"},
    {"Open", "<Control>o"},
    {"Save", "<Control>s"},
    {"Save as", "<Control><Shift>s"},
    {"Import from PRISM", "<Control>i"},
    {"Export", "<Control>e"},
    {"Close the model", "<Control>w"},
    {"New tab", "<Control>t"},
    {"Next tab", "<Control>Tab"},
    {"New window", "<Control><Shift>n"},
    {"Quit", "<Control>q"},

    {"Anywhere", NULL},
    {"Undo", "<Control>z"},
    {"Redo", "<Control><Shift>z"},
    {"Synthesise, or stop", "<Control>Return"},
    {"Model view", "<Alt>1"},
    {"Chain view", "<Alt>2"},
    {"Explore view", "<Alt>3"},
    {"Next part of the window", "F6"},
    {"Sidebar", "F7"},
    {"Counter strip", "F8"},
    {"Preferences", "<Control>comma"},
    {"Help", "F1"},

    {"Drawing", NULL},
    {"Add a state", "n"},
    {"Add an action", "a"},
    {"Add an outcome", "o"},
    {"Edit the label", "Return"},
    {"Start here", "s"},
    {"Target, or not", "t"},
    {"Change the update", "plus minus"},
    {"Delete", "Delete"},

    {"Arranging", NULL},
    {"Select all", "<Control>a"},
    {"Copy", "<Control>c"},
    {"Paste", "<Control>v"},
    {"Duplicate", "<Control>d"},
    {"Nudge", "Left Right"},
    {"Lay out afresh", "<Control>l"},
    {"Zoom to fit", "f"},
    {"Outline", "F9"},
    {"Text", "<Control>u"},
    {"Find a state", "<Control>f"},

    {"Counter Strip", NULL},
    {"Next cell or cut", "Left Right"},
    {"Choose, or type a position", "Return"},
    {"Choose by number", "1...9"},
    {"Cut", "c"},
    {"Move a cut up", "<Shift>Right"},
    {"Merge", "Delete"},
    {"Repeat from here", "r"},

    {"Chain", NULL},
    {"Next configuration", "Left Right"},
    {"Go to the start", "Home"},
    {"Next jump", "space"},
    {"Follow the jump", "Return"},
    {"Fold the band", "f"},
    {"Zoom", "plus minus"},
    {"Zoom to fit", "0"},
};

static GtkWidget *columns_new(void)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "name", "shortcuts", "column-spacing", 36, "row-spacing",
                                   20, "halign", GTK_ALIGN_CENTER, NULL);
    GtkBox *group = NULL;
    int n_groups = 0;
    for (guint i = 0; i < G_N_ELEMENTS(ENTRIES); i++) {
        GtkWidget *title =
            g_object_new(GTK_TYPE_LABEL, "label", ENTRIES[i].title, "xalign", 0.0, "hexpand", TRUE, NULL);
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
    GtkWidget *window = g_object_new(ADW_TYPE_WINDOW, "title", "Keyboard Shortcuts", "transient-for", parent,
                                     "modal", TRUE, "destroy-with-parent", TRUE, "content",
                                     cp_column_up(0, adw_header_bar_new(), scroller, NULL), NULL);
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0), gtk_named_action_new("window.close")));
    gtk_widget_add_controller(window, keys);
    gtk_window_present(GTK_WINDOW(window));
}
