#include "app/cli/class-options.h"

#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/document/limits.h"

gboolean cp_class_options_are_given(const CpClassOptions *given)
{
    return given->partition != NULL || given->intervals != NULL || given->size != NULL || given->cyclic ||
           given->randomised;
}

/* Gives NULL, or why the options name no class. */
static const char *objection_to(const CpClassOptions *given)
{
    if (given->partition != NULL && (given->intervals != NULL || given->size != NULL))
        return "give either --partition, or --intervals and --size";
    if ((given->intervals == NULL) != (given->size == NULL))
        return "--intervals and --size go together, as in --intervals 3 --size 100";
    if (given->cyclic && given->intervals == NULL)
        return "--cyclic needs --intervals and --size; a partition repeats if it ends in 'repeat from 1'";
    return NULL;
}

static gboolean read_size(fmpz_t size, const char *text, CpInvocation *invocation, const CpModel *model)
{
    cp_auto_fmpq(number);
    if (!cp_cli_number(number, invocation, model, "--size", text))
        return FALSE;
    fmpz_set(size, fmpq_numref(number));
    if (fmpz_is_one(fmpq_denref(number)) && fmpz_sgn(size) > 0 && cp_counter_is_within_limit(size))
        return TRUE;
    cp_cli_fail(invocation, "--size: expected an integer from 1 to 10^100");
    return FALSE;
}

static CpPartition *read_partition(const char *text, CpInvocation *invocation, const CpModel *model)
{
    if (text == NULL)
        return cp_synth_default_partition(model);
    g_autoptr(GError) error = NULL;
    CpPartition *partition = cp_model_parse_partition(model, text, &error);
    if (partition == NULL)
        cp_cli_fail(invocation, "--partition: %s", error->message);
    return partition;
}

gboolean cp_class_options_read(CpChosenClass *chosen, const CpClassOptions *given, CpInvocation *invocation,
                               const CpModel *model)
{
    const char *objection = objection_to(given);
    if (objection != NULL) {
        cp_cli_fail(invocation, "%s", objection);
        return FALSE;
    }
    chosen->strategy_class = (CpStrategyClass){.cyclic = given->cyclic, .randomised = given->randomised};
    if (given->intervals == NULL) {
        chosen->strategy_class.partition = chosen->partition =
            read_partition(given->partition, invocation, model);
        return chosen->partition != NULL;
    }
    guint64 n_intervals = 0;
    if (!read_size(chosen->size, given->size, invocation, model) ||
        !cp_cli_integer(&n_intervals, invocation, model, "--intervals", given->intervals, 1, G_MAXINT))
        return FALSE;
    chosen->strategy_class.max_intervals = n_intervals;
    chosen->strategy_class.max_size = chosen->size;
    return TRUE;
}

void cp_chosen_class_clear(CpChosenClass *chosen)
{
    g_clear_pointer(&chosen->partition, cp_partition_free);
    fmpz_clear(chosen->size);
}
