/* The tabs of a window: which takes a document, and how they close. Emits
 *   "changed"  when another is selected, or anything that the selected one tells has changed;
 *   "files-changed" for the "changed" of any tab's files;
 *   "message"  (const char *text) for the "message" of any session;
 *   "emptied"  when cp_tabs_close_all() has dealt with all unsaved work. */
#pragma once

#include "ui/window/tab.h"

#define CP_TYPE_TABS (cp_tabs_get_type())
G_DECLARE_FINAL_TYPE(CpTabs, cp_tabs, CP, TABS, GObject)

/* Follows a view that is still empty. */
CpTabs *cp_tabs_new(AdwTabView *view);

/* NULL until there is a tab. */
CpTab *cp_tabs_selected(CpTabs *tabs);
/* Adds an empty tab, and selects it. */
CpTab *cp_tabs_add(CpTabs *tabs);
/* The selected tab if it is free, or else a new one. */
CpTab *cp_tabs_find_room(CpTabs *tabs);

/* Whether a tab has a document of this name. */
gboolean cp_tabs_have_name(CpTabs *tabs, const char *name);
/* The tab that has this file, or NULL. */
CpTab *cp_tabs_select_file(CpTabs *tabs, const char *path);
/* In the tab that has this file already, if one does. */
void cp_tabs_open(CpTabs *tabs, const char *path);

/* These ask about unsaved work. The last tab is emptied rather than removed. */
void cp_tabs_close_selected(CpTabs *tabs);
void cp_tabs_close_all(CpTabs *tabs);
