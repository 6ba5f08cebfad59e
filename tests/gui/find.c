#include "tests/gui/harness.h"
#include "tests/gui/x11.h"

typedef struct {
    const char *name, *label, *text;
    GType type;
} Wanted;

static gboolean matches(GtkWidget *widget, const Wanted *wanted)
{
    const char *words = GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget)) : NULL;
    if (wanted->name != NULL)
        return g_str_equal(gtk_widget_get_name(widget), wanted->name) ||
               g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), wanted->name) == 0;
    if (wanted->label != NULL)
        return g_strcmp0(words, wanted->label) == 0 ||
               g_strcmp0(gtk_widget_get_tooltip_text(widget), wanted->label) == 0;
    if (wanted->text != NULL)
        return words != NULL && strstr(words, wanted->text) != NULL;
    return G_TYPE_CHECK_INSTANCE_TYPE(widget, wanted->type);
}

/* With `in_popover`, only what lies in a popover below `widget` counts. */
static GtkWidget *search(GtkWidget *widget, const Wanted *wanted, gboolean in_popover)
{
    const gboolean is_tooltip = GTK_IS_NATIVE(widget) && !GTK_IS_WINDOW(widget) && !GTK_IS_POPOVER(widget);
    if (!gtk_widget_get_mapped(widget) || is_tooltip)
        return NULL;
    in_popover = in_popover && !GTK_IS_POPOVER(widget);
    if (!in_popover && matches(widget, wanted))
        return widget;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        GtkWidget *found = search(child, wanted, in_popover);
        if (found != NULL)
            return found;
    }
    return NULL;
}

/* From the top down, as a user would look. */
static GtkWidget *peek(const Wanted *wanted)
{
    g_autoptr(GList) windows = g_list_reverse(x11_mapped_windows());
    for (const GList *window = windows; window != NULL; window = window->next) {
        GtkWidget *found = search(window->data, wanted, TRUE);
        if (found == NULL)
            found = search(window->data, wanted, FALSE);
        if (found != NULL)
            return found;
    }
    return NULL;
}

static GtkWidget *find(const Wanted *wanted, const char *what)
{
    g_autofree char *awaited = g_strdup_printf("a widget “%s”", what);
    for (const gint64 since = g_get_monotonic_time();; gui_wait_step(since, awaited)) {
        gui_settle();
        GtkWidget *found = peek(wanted);
        if (found != NULL)
            return found;
    }
}

GtkWidget *gui_find(const char *name)
{
    return find(&(Wanted){.name = name}, name);
}

GtkWidget *gui_find_label(const char *label)
{
    return find(&(Wanted){.label = label}, label);
}

GtkWidget *gui_find_text(const char *text)
{
    return find(&(Wanted){.text = text}, text);
}

GtkWidget *gui_find_type(GType type)
{
    return find(&(Wanted){.type = type}, g_type_name(type));
}

GtkWidget *gui_peek(const char *name)
{
    return peek(&(Wanted){.name = name});
}

GtkWidget *gui_peek_label(const char *label)
{
    return peek(&(Wanted){.label = label});
}

GtkWidget *gui_peek_text(const char *text)
{
    return peek(&(Wanted){.text = text});
}

const char *gui_text(const char *name)
{
    GtkWidget *widget = gui_find(name);
    return GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget))
                                : gtk_editable_get_text(GTK_EDITABLE(widget));
}
