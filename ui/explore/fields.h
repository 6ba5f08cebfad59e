/* Controls for the pages of Explore. What the user changes in one refreshes its page; what the page sets does
 * not. */
#pragma once

#include "ui/explore/page.h"

/* Each is added to the page after its label, which may be NULL, and gets the widget name `name`. */
GtkWidget *cp_field_add_entry(CpExplorePage *page, const char *name, const char *label, const char *text,
                              int width);
GtkWidget *cp_field_add_list(CpExplorePage *page, const char *name, const char *label);
GtkWidget *cp_field_add_check(CpExplorePage *page, const char *name, const char *text);

void cp_field_set_text(GtkWidget *entry, const char *text);
/* Evaluate the entry with the model's constants. On FALSE the page has refused, and says why. */
gboolean cp_field_number(fmpq_t number, CpExplorePage *page, GtkWidget *entry);
gboolean cp_field_integer(guint64 *number, CpExplorePage *page, GtkWidget *entry, guint64 lowest,
                          guint64 highest);

/* Gives the list these items, of which there is at least one, and returns the index of the selected one: that
 * which the user chose, if it is still there, else `fallback`. */
guint cp_field_offer(GtkWidget *list, const GPtrArray *items, guint fallback);
/* The same for a linear and a logarithmic axis. Returns whether it is the second. */
gboolean cp_field_offer_scales(GtkWidget *list, gboolean prefers_logarithms);
void cp_field_forget(GtkWidget *list);
