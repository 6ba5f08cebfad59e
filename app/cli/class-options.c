#include "app/cli/class-options.h"

#include "app/cli/output.h"

gboolean cp_class_options_are_given(const CpClassRequest *given)
{
    return given->any || given->partition != NULL || given->intervals != NULL || given->size != NULL ||
           given->cyclic || given->randomised;
}

/* Gives NULL, or why the options name no class. */
static const char *objection_to(const CpClassRequest *given)
{
    if (given->any &&
        (given->partition != NULL || given->intervals != NULL || given->size != NULL || given->cyclic))
        return "--any is the class of all strategies, so it takes no --partition, --intervals, --size or "
               "--cyclic";
    if (given->partition != NULL && (given->intervals != NULL || given->size != NULL))
        return "give either --partition, or --intervals and --size";
    if ((given->intervals == NULL) != (given->size == NULL))
        return "--intervals and --size go together, as in --intervals 3 --size 100";
    if (given->cyclic && given->intervals == NULL)
        return "--cyclic needs --intervals and --size; a partition repeats if it ends in 'repeat from 1'";
    return NULL;
}

CpStrategyClass *cp_class_options_read(const CpClassRequest *given, CpInvocation *invocation,
                                       const CpModel *model)
{
    const char *objection = objection_to(given), *culprit = NULL;
    g_autoptr(GError) error = NULL;
    CpStrategyClass *chosen = objection == NULL ? cp_class_read(model, given, &culprit, &error) : NULL;
    if (objection != NULL)
        cp_cli_fail(invocation, "%s", objection);
    else if (chosen == NULL)
        cp_cli_fail(invocation, "--%s: %s", culprit, error->message);
    return chosen;
}
