/* The errors of the core library. Their messages are written for users. */
#pragma once

#include <glib.h>

#define CP_ERROR (cp_error_quark())

typedef enum {
    CP_ERROR_INVALID, /* bad input or a malformed request */
    CP_ERROR_LIMIT,   /* sound input, but past a stated limit */
    CP_ERROR_STOPPED, /* cancelled, or out of time */
} CpErrorCode;

GQuark cp_error_quark(void);

/* Sets CP_ERROR_INVALID from a format and its arguments, and is FALSE. */
#define cp_refuse(error, ...) (g_set_error(error, CP_ERROR, CP_ERROR_INVALID, __VA_ARGS__), FALSE)
