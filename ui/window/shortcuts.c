#include "ui/window/shortcuts.h"

/* An entry with no keys begins a group. */
static const struct {
    const char *title, *keys;
} ENTRIES[] = {
    {"Files", NULL},
    {"New model", "<Control>n"},
    {"Open", "<Control>o"},
    {"Save", "<Control>s"},
    {"Save as", "<Control><Shift>s"},
    {"Close the model", "<Control>w"},
    {"New window", "<Control><Shift>n"},
    {"Quit", "<Control>q"},

    {"Anywhere", NULL},
    {"Undo", "<Control>z"},
    {"Redo", "<Control><Shift>z"},
    {"Synthesise, or stop", "<Control>Return"},
    {"Model, Chain, Explore", "<Alt>1...3"},
    {"Sidebar", "F7"},
    {"Counter strip", "F8"},
    {"This list", "<Control>question"},

    {"Drawing", NULL},
    {"Add a state", "n"},
    {"Add an action", "a"},
    {"Add an outcome", "o"},
    {"Edit the label", "Return"},
    {"Start here", "s"},
    {"Target, or not", "t"},
    {"Raise or lower the update", "plus minus"},
    {"Delete", "Delete"},

    {"Arranging", NULL},
    {"Select all", "<Control>a"},
    {"Copy, paste", "<Control>c <Control>v"},
    {"Duplicate", "<Control>d"},
    {"Nudge", "Left Right"},
    {"Lay out afresh", "<Control>l"},
    {"Zoom to fit", "f"},
    {"Outline of states and actions", "F9"},

    {"Counter Strip", NULL},
    {"Go to the next cell or cut", "Left Right"},
    {"Choose, or type a position", "Return"},
    {"Take the action of that number", "1...9"},
    {"Cut", "c"},
    {"Move a cut", "<Shift>Left <Shift>Right"},
    {"Merge", "Delete"},
    {"Repeat from here", "r"},

    {"Chain", NULL},
    {"Go to the next configuration", "Left Right"},
    {"Go to the start", "Home"},
    {"Next jump", "space"},
    {"Follow the jump", "Return"},
    {"Fold the band", "f"},
    {"Zoom", "plus minus"},
    {"Zoom to fit", "0"},
};

static void append_property(GString *xml, const char *name, const char *value)
{
    g_autofree char *property = g_markup_printf_escaped("<property name='%s'>%s</property>", name, value);
    g_string_append(xml, property);
}

/* GTK fills a shortcuts window from a builder only. */
void cp_shortcuts_show(GtkWindow *parent)
{
    g_autoptr(GString) xml = g_string_new("<interface><object class='GtkShortcutsWindow' id='window'>"
                                          "<child><object class='GtkShortcutsSection'>");
    append_property(xml, "max-height", "10");
    for (guint i = 0; i < G_N_ELEMENTS(ENTRIES); i++) {
        const gboolean is_group = ENTRIES[i].keys == NULL;
        g_string_append_printf(xml, "<child><object class='GtkShortcuts%s'>",
                               is_group ? "Group" : "Shortcut");
        append_property(xml, "title", ENTRIES[i].title);
        if (is_group)
            continue;
        append_property(xml, "accelerator", ENTRIES[i].keys);
        g_string_append(xml, "</object></child>");
        if (i + 1 == G_N_ELEMENTS(ENTRIES) || ENTRIES[i + 1].keys == NULL)
            g_string_append(xml, "</object></child>");
    }
    g_string_append(xml, "</object></child></object></interface>");

    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, (gssize)xml->len);
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "window"));
    g_object_set(window, "transient-for", parent, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
    gtk_window_present(window);
}
