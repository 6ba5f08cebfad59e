/* What a command is, and what it is given. To add one, define a CpCommand in a file of its own, declare it
 * at the end of this header, and list it in main.c and meson.build. */
#pragma once

#include <json-glib/json-glib.h>

#include "core/base/control.h"

typedef enum {
    CP_EXIT_YES = 0, /* or nothing to decide */
    CP_EXIT_NO = 1,
    CP_EXIT_BAD_INPUT = 2,
    CP_EXIT_UNKNOWN = 3, /* or fewer digits than asked for */
} CpExit;

typedef struct {
    const char *operand; /* the one word that is not an option, usually a file; NULL if left out */
    GPtrArray *inputs;   /* the path of every file that the operand and the options name for reading */
    char *digest;        /* of the operand, once it has been read as a document */
    GStrv constants;     /* each NAME=EXPR; may be NULL */
    char *question;      /* the name of the one to ask; may be NULL */
    char *threshold;     /* may be NULL */
    guint digits;
    CpControl control;     /* carries --timeout, Ctrl-C and the progress line */
    JsonBuilder *json;     /* NULL without --json; else inside the one object, which the frame prints */
    JsonArray *errors;     /* once there are any, they are printed in place of that object */
    gboolean has_streamed; /* see cp_cli_stream_list() */
} CpInvocation;

typedef struct {
    const char *name;
    const char *operand; /* for --help: "FILE", or in brackets if it is optional */
    const char *summary; /* one line, with no full stop */
    const char *details; /* shown below the options; may be NULL */
    /* Its own, beside the common ones. Take numbers as strings, since they are expressions; the frame
     * frees the strings. */
    const GOptionEntry *options;
    CpExit (*run)(CpInvocation *invocation);
} CpCommand;

extern const CpCommand cp_verify_command;
extern const CpCommand cp_chain_command;
extern const CpCommand cp_synth_command;
extern const CpCommand cp_simulate_command;
extern const CpCommand cp_sweep_command;
extern const CpCommand cp_distribution_command;
extern const CpCommand cp_import_command;
extern const CpCommand cp_export_command;
extern const CpCommand cp_generate_command;
