/* Saving into the file itself, where a new file could not stand in for it. No system call does that
 * atomically, so each way to be left half done has its own guard:
 *   - a full disk: the room is reserved first, and after any failure the old contents are written back;
 *   - the end of the program, even by SIGKILL: a process of its own does the writing, and finishes it;
 *   - the end of both, as in a power cut: a copy of the old contents is on disk until the new ones are. */
#pragma once

#include <glib.h>

typedef struct CpOverwrite CpOverwrite;

/* Opens the file and makes the copy. NULL, with an errno in `failure`, if it cannot. */
CpOverwrite *cp_overwrite_prepare(const char *path, int *failure);

/* Gives 0 or an errno. */
int cp_overwrite_commit(CpOverwrite *overwrite, const char *bytes, gsize length);

/* After a failure that could not be undone, the path of the copy, which then stays. Otherwise NULL. */
const char *cp_overwrite_rescue(const CpOverwrite *overwrite);

void cp_overwrite_free(CpOverwrite *overwrite);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpOverwrite, cp_overwrite_free)
