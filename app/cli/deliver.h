/* Handing over a file that a command has made: to the path of --output, or to standard output. */
#pragma once

#include "app/cli/command.h"
#include "core/document/document.h"

#define CP_OUTPUT_OPTION(variable, placeholder)                                                              \
    {                                                                                                        \
        "output", 'o', 0, G_OPTION_ARG_FILENAME, (variable),                                                 \
            "Write to this file (default: standard output)", (placeholder)                                   \
    }

/* Checks before the work is done that its result will have somewhere to go, and will not replace a file
 * that it is made from. `path` is NULL or "-" for standard output. */
gboolean cp_cli_can_deliver(CpInvocation *invocation, const char *path, gboolean is_text);

/* Only writes the file. If that is the document that was read, it must not have changed since. */
gboolean cp_cli_save(const CpInvocation *invocation, const char *path, const char *bytes, gsize length,
                     GError **error);

/* With --json, adds `output` (the path) and `text` (the content), one of which is null. */
CpExit cp_cli_deliver(CpInvocation *invocation, const char *path, GBytes *content);
CpExit cp_cli_deliver_document(CpInvocation *invocation, const char *path, const CpDocument *document);
