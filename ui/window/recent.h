/* The files last opened or saved, kept in the user's state folder. */
#pragma once

#include <glib.h>

/* Paths of files that still exist, newest first. */
GStrv cp_recent_list(void);
void cp_recent_add(const char *path);

/* How a file is shown: its name without the suffix, and its folder with "~" for the home folder. */
char *cp_path_display_name(const char *path);
char *cp_path_display_folder(const char *path);
