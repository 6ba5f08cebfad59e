/* Writing through descriptors. Each function gives 0 or an errno. */
#pragma once

#include "core/base/control.h"

/* From the start of a regular file. It is async-signal-safe, as is the next. */
int cp_descriptor_write(int descriptor, const char *bytes, gsize length);
int cp_descriptor_sync(int descriptor);

/* Makes the name of a new file durable, where its folder allows. */
void cp_sync_folder_of(const char *path);

/* At the descriptor's own position, or at the end of what the path leads to. ECANCELED if the control has
 * stopped and nothing is being read at the other end. */
int cp_stream_write(int descriptor, const char *bytes, gsize length, const CpControl *control);
int cp_stream_append(const char *path, const char *bytes, gsize length, const CpControl *control);
