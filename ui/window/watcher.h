/* Notices when a file is written, replaced or removed, and reads it again on a worker. */
#pragma once

#include "ui/window/disk.h"

typedef struct CpWatcher CpWatcher;

/* `seen` also hears of the program's own writes, and of writes that changed nothing. */
CpWatcher *cp_watcher_new(void (*seen)(gpointer owner, const CpReading *reading), gpointer owner);
void cp_watcher_free(CpWatcher *watcher);

/* Drops any reading under way. NULL watches nothing. */
void cp_watcher_set_path(CpWatcher *watcher, const char *path);

/* Reads the file soon, though nothing was noticed. */
void cp_watcher_check(CpWatcher *watcher);
