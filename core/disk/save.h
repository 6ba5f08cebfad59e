/* Writing a file without losing what it held, or what it is. docs/files.md says what is promised. */
#pragma once

#include "core/base/control.h"

#define CP_SAVE_ERROR (cp_save_error_quark())

/* Any other failure is a CP_ERROR, and has changed no file. */
typedef enum {
    CP_SAVE_ERROR_CHANGED, /* the file is not what was expected, and is left alone */
    CP_SAVE_ERROR_DAMAGED, /* the message names a copy of the old contents */
} CpSaveErrorCode;

GQuark cp_save_error_quark(void);

typedef struct {
    /* If not NULL, a file that is there must have this cp_file_digest() at the moment of saving. */
    const char *expected_digest;
    /* Ends the wait for a pipe that nobody reads. Work that was stopped can still be saved. */
    const CpControl *control;
} CpSaveOptions;

/* Durable, and all or nothing. Follows symbolic links, and keeps hard links, owner, permissions and extended
 * attributes. A pipe, a device or an open descriptor such as /dev/stdout is written to, never replaced. */
gboolean cp_file_save_with(const char *path, const char *bytes, gsize length, const CpSaveOptions *options,
                           GError **error);
gboolean cp_file_save(const char *path, const char *bytes, gsize length, GError **error);

/* Whether saving there looks possible, to be asked before long work. */
gboolean cp_file_can_save(const char *path, GError **error);

char *cp_file_digest(const char *bytes, gsize length);

/* Whether both paths lead to one regular file. */
gboolean cp_file_is_same(const char *path, const char *other);
