/* One document of a window: its session, its file and all that shows it. With no document it is empty, and
 * the window shows the start page in its place. Emits "changed" when its title, its history or its file has.
 */
#pragma once

#include "ui/window/files.h"
#include "ui/window/workspace.h"

#define CP_TYPE_TAB (cp_tab_get_type())
G_DECLARE_FINAL_TYPE(CpTab, cp_tab, CP, TAB, GtkBox)

CpTab *cp_tab_new(void);

CpSession *cp_tab_session(CpTab *tab);
CpFiles *cp_tab_files(CpTab *tab);
const CpWorkspace *cp_tab_workspace(CpTab *tab);

/* The document's name, after a dot if it has unsaved work; and where it is saved. */
char *cp_tab_title(CpTab *tab);
char *cp_tab_place(CpTab *tab);

/* Whether it has no document, and awaits none. */
gboolean cp_tab_is_free(CpTab *tab);
