/* Reading a command's file and options. A function that fails has reported why, and the command then returns
 * cp_cli_failure(). */
#pragma once

#include "app/cli/command.h"
#include "core/model/model.h"

/* The operand, with --const applied. */
CpDocument *cp_cli_load_document(CpInvocation *invocation);
/* That document with --question and --threshold applied, as a sound model. Prints its warnings. */
CpModel *cp_cli_compile(CpInvocation *invocation, const CpDocument *document);
/* Both steps. */
CpModel *cp_cli_load_model(CpInvocation *invocation);

/* `name` is the value of --strategy, or NULL. */
CpStrategy *cp_cli_choose_strategy(CpInvocation *invocation, const CpModel *model, const char *name);
#define CP_STRATEGY_OPTION(variable)                                                                         \
    {                                                                                                        \
        "strategy", 0, 0, G_OPTION_ARG_STRING, (variable),                                                   \
            "The strategy to use (default: the selected one)", "NAME"                                        \
    }

/* The value of an option such as "--gap". `model`, which may be NULL, lends its constants. Where `text` is
 * NULL, the value is left as it is. */
gboolean cp_cli_number(fmpq_t value, CpInvocation *invocation, const CpModel *model, const char *option,
                       const char *text);
gboolean cp_cli_integer(guint64 *value, CpInvocation *invocation, const CpModel *model, const char *option,
                        const char *text, guint64 lowest, guint64 highest);
