/* A page of the manual as widgets. */
#pragma once

#include <adwaita.h>

/* Whether it went where the link leads, which is written as in the page: "chain.md#figures-for-papers". */
typedef gboolean (*CpLinkFunc)(const char *target, gpointer user_data);

/* `folder` is the resource folder of the page. A link to a page that is not there stays plain text. Each
 * heading is a child of the result, and has its anchor as its name. */
GtkWidget *cp_markdown_new(const char *folder, const char *page, CpLinkFunc follow, gpointer user_data);
