#include "ui/widgets/rows.h"

#include <glib/gi18n.h>
#include <string.h>

#include "ui/draw/common/reading-order.h"
#include "ui/widgets/style.h"

enum {
    TITLE_WIDTH = 120 /* so that entries line up */
};

static GtkWidget *label_new(const char *text, const char *css_class)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "max-width-chars", 1, NULL);
    cp_label_set(label, text);
    if (css_class != NULL)
        gtk_widget_add_css_class(label, css_class);
    return label;
}

GtkWidget *cp_paragraph_new(const char *text, const char *css_class)
{
    GtkWidget *label = label_new(text, css_class);
    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    return label;
}

GtkWidget *cp_one_liner_new(const char *text, const char *css_class)
{
    GtkWidget *label = label_new(text, css_class);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    return label;
}

static GtkWidget *box_of(GtkOrientation orientation, int spacing, GtkWidget *first, va_list others)
{
    GtkWidget *box = gtk_box_new(orientation, spacing);
    for (GtkWidget *widget = first; widget != NULL; widget = va_arg(others, GtkWidget *))
        gtk_box_append(GTK_BOX(box), widget);
    return box;
}

GtkWidget *cp_line_up(int spacing, GtkWidget *first, ...)
{
    va_list others;
    va_start(others, first);
    GtkWidget *box = box_of(GTK_ORIENTATION_HORIZONTAL, spacing, first, others);
    va_end(others);
    return box;
}

GtkWidget *cp_column_up(int spacing, GtkWidget *first, ...)
{
    va_list others;
    va_start(others, first);
    GtkWidget *box = box_of(GTK_ORIENTATION_VERTICAL, spacing, first, others);
    va_end(others);
    return box;
}

GtkListBox *cp_section_add_list(GtkBox *section, const char *description)
{
    GtkWidget *rows = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_set_css_classes(rows, (const char *[]){"boxed-list", "compact", NULL});
    gtk_accessible_update_property(GTK_ACCESSIBLE(rows), GTK_ACCESSIBLE_PROPERTY_LABEL, description, -1);
    gtk_box_append(section, rows);
    return GTK_LIST_BOX(rows);
}

GtkListBox *cp_section_init(GtkBox *section, const char *heading)
{
    g_object_set(section, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
    gtk_box_append(section, cp_line_up(0, cp_one_liner_new(heading, "heading"), NULL));
    return cp_section_add_list(section, heading);
}

GtkWidget *cp_section_add_button(GtkBox *section, const char *name, const char *label)
{
    GtkWidget *button = cp_icon_button_new("list-add-symbolic", label);
    gtk_widget_set_name(button, name);
    gtk_widget_add_css_class(button, "beside-heading");
    gtk_box_append(GTK_BOX(gtk_widget_get_first_child(GTK_WIDGET(section))), button);
    return button;
}

void cp_row_show(GtkWidget *control, gboolean is_visible)
{
    gtk_widget_set_visible(gtk_widget_get_ancestor(control, GTK_TYPE_LIST_BOX_ROW), is_visible);
}

GtkWidget *cp_rows_add(GtkListBox *rows, GtkWidget *content)
{
    GtkWidget *row =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", content, "activatable", FALSE, "focusable", FALSE, NULL);
    gtk_list_box_append(rows, row);
    return row;
}

GtkWidget *cp_rows_add_titled(GtkListBox *rows, const char *title, const char *tooltip, GtkWidget *control)
{
    GtkWidget *label = gtk_label_new(title);
    gtk_widget_add_css_class(label, "row-title");
    gtk_label_set_xalign(GTK_LABEL(label), 0);
    gtk_widget_set_size_request(label, GTK_IS_ENTRY(control) ? TITLE_WIDTH : -1, -1);
    gtk_widget_set_hexpand(control, TRUE);
    gtk_accessible_update_relation(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_RELATION_LABELLED_BY, label, NULL,
                                   -1);
    GtkWidget *row = cp_rows_add(rows, cp_line_up(8, label, control, NULL));
    gtk_widget_set_tooltip_text(row, tooltip);
    return row;
}

GtkWidget *cp_icon_button_new(const char *icon, const char *label)
{
    GtkWidget *button = gtk_button_new_from_icon_name(icon);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    gtk_widget_add_css_class(button, "flat");
    cp_describe(button, label);
    return button;
}

char *cp_value_shown(const CpValue *value, guint digits)
{
    enum {
        LONGEST = 16,
        FEWEST_DIGITS = 2
    };
    g_autofree char *full = cp_value_text(value, digits);
    /* A label that is cut short must not lose the end of its exponent. */
    g_autofree char *plain = strlen(full) > LONGEST && strchr(full, 'e')
                                 ? cp_value_text(value, MIN(digits, FEWEST_DIGITS))
                                 : g_steal_pointer(&full);
    GString *text = g_string_new(plain);
    g_string_replace(text, "inf", "∞", 0);
    if (plain[0] == '-')
        g_string_replace(text, "-", "−", 1);
    return g_string_free(text, FALSE);
}

const char *cp_translated(const char *text)
{
    return text != NULL ? _(text) : NULL;
}

char *cp_sentence(const char *clause)
{
    char *sentence = g_strconcat(clause, g_str_has_suffix(clause, ".") ? "" : ".", NULL);
    sentence[0] = g_ascii_toupper(sentence[0]);
    return sentence;
}

void cp_label_set(GtkWidget *label, const char *text)
{
    g_autofree char *ordered = cp_reading_order(text != NULL ? text : "");
    gtk_label_set_text(GTK_LABEL(label), ordered);
}

void cp_label_show(GtkWidget *label, const char *text)
{
    cp_label_set(label, text);
    gtk_widget_set_visible(label, text != NULL);
}

void cp_tooltip_set(GtkWidget *widget, const char *text)
{
    g_autofree char *ordered = text != NULL ? cp_reading_order(text) : NULL;
    gtk_widget_set_tooltip_text(widget, ordered);
}
