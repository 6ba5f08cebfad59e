/* The plain pieces of which the sidebar and the start page are made. */
#pragma once

#include <adwaita.h>

/* Flush left, and wrapping to the width that it is given. `css_class` may be NULL. */
GtkWidget *cp_paragraph_new(const char *text, const char *css_class);
/* Flush left, on one line, and cut short where it must be. */
GtkWidget *cp_one_liner_new(const char *text, const char *css_class);

/* A box of the widgets up to a NULL: side by side, and one above another. */
GtkWidget *cp_line_up(int spacing, GtkWidget *first, ...) G_GNUC_NULL_TERMINATED;
GtkWidget *cp_column_up(int spacing, GtkWidget *first, ...) G_GNUC_NULL_TERMINATED;

/* Makes a vertical box a section with this heading, and returns the list that holds its rows. */
GtkListBox *cp_section_init(GtkBox *section, const char *heading);

/* These add a row that only holds its content, and give that row. */
GtkWidget *cp_rows_add(GtkListBox *rows, GtkWidget *content);
GtkWidget *cp_rows_add_titled(GtkListBox *rows, const char *title, const char *tooltip, GtkWidget *control);

/* A flat button with just an icon. */
GtkWidget *cp_icon_button_new(const char *icon, const char *label);

/* A fault's message as a sentence. */
char *cp_sentence(const char *clause);

/* For any text that may hold the user's names, which these keep in reading order. It may be NULL. */
void cp_label_set(GtkWidget *label, const char *text);
void cp_tooltip_set(GtkWidget *widget, const char *text);
/* The same; with NULL, hides the label. */
void cp_label_show(GtkWidget *label, const char *text);
