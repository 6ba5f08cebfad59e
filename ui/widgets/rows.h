/* The plain pieces of which the sidebar and the start page are made. */
#pragma once

#include <adwaita.h>

#include "core/base/value.h"

/* Flush left, and wrapping to the width that it is given. `css_class` may be NULL. */
GtkWidget *cp_paragraph_new(const char *text, const char *css_class);
/* Flush left, on one line, and cut short where it must be. */
GtkWidget *cp_one_liner_new(const char *text, const char *css_class);

/* A box of the widgets up to a NULL: side by side, and one above another. */
GtkWidget *cp_line_up(int spacing, GtkWidget *first, ...) G_GNUC_NULL_TERMINATED;
GtkWidget *cp_column_up(int spacing, GtkWidget *first, ...) G_GNUC_NULL_TERMINATED;

/* Makes a vertical box a section with this heading, and returns the list that holds its rows. */
GtkListBox *cp_section_init(GtkBox *section, const char *heading);

/* Puts a button for adding to the section beside its heading, and gives it. */
GtkWidget *cp_section_add_button(GtkBox *section, const char *name, const char *label);
/* A further list of rows, under those that the section has. */
GtkListBox *cp_section_add_list(GtkBox *section, const char *description);
/* Shows or hides the row that holds a control. */
void cp_row_show(GtkWidget *control, gboolean is_visible);
/* These add a row that only holds its content, and give that row. */
GtkWidget *cp_rows_add(GtkListBox *rows, GtkWidget *content);
GtkWidget *cp_rows_add_titled(GtkListBox *rows, const char *title, const char *tooltip, GtkWidget *control);

/* A flat button with just an icon. */
GtkWidget *cp_icon_button_new(const char *icon, const char *label);

/* cp_value_text(), with a true minus sign and a sign for infinity. */
char *cp_value_shown(const CpValue *value, guint digits);

/* gettext(), for a text marked with N_() that may be NULL. */
const char *cp_translated(const char *text);

/* A fault's message as a sentence. */
char *cp_sentence(const char *clause);

/* For any text that may hold the user's names, which these keep in reading order. It may be NULL. */
void cp_label_set(GtkWidget *label, const char *text);
void cp_tooltip_set(GtkWidget *widget, const char *text);
/* The same; with NULL, hides the label. */
void cp_label_show(GtkWidget *label, const char *text);
