#include "core/synth/class/strategy-class.h"

#include "core/base/error.h"
#include "core/document/limits.h"

enum {
    MAX_SPELLED_INTERVALS = 12
};

CpPartition *cp_synth_default_partition(const CpModel *model)
{
    if (model->partition != NULL)
        return cp_partition_copy(model->partition);
    if (model->selected != CP_NO_INDEX && model->strategies[model->selected].strategy != NULL)
        return cp_partition_copy(model->strategies[model->selected].strategy->partition);
    return cp_model_partition_new(model, 1);
}

static gboolean read_count(fmpz_t count, const CpModel *model, const char *text, GError **error)
{
    cp_auto_fmpq(number);
    if (!cp_expression_evaluate(number, text, model->constants, NULL, error))
        return FALSE;
    fmpz_set(count, fmpq_numref(number));
    if (fmpz_is_one(fmpq_denref(number)) && fmpz_sgn(count) > 0 && cp_counter_is_within_limit(count))
        return TRUE;
    g_autofree char *label = cp_fraction_label(number);
    return cp_refuse(error, "the count of intervals and their size must be integers from 1 to 10^100, not %s",
                     label);
}

static CpStrategyClass *blame(const char **culprit, const char *field)
{
    if (culprit != NULL)
        *culprit = field;
    return NULL;
}

CpStrategyClass *cp_class_read(const CpModel *model, const CpClassRequest *request, const char **culprit,
                               GError **error)
{
    const gboolean is_default =
        request->partition == NULL && request->size == NULL && model->partition == NULL;
    if (request->any ||
        (is_default && !request->needs_intervals && cp_document_version(model->document) >= 2))
        return cp_class_copy(&(CpStrategyClass){.kind = CP_CLASS_ALL});
    if (request->size == NULL) {
        g_autoptr(CpPartition) partition = request->partition != NULL
                                               ? cp_model_parse_partition(model, request->partition, error)
                                               : cp_synth_default_partition(model);
        const CpStrategyClass drawn = {.partition = partition, .randomised = request->randomised};
        return partition != NULL ? cp_class_copy(&drawn) : blame(culprit, "partition");
    }
    cp_auto_fmpz(count);
    cp_auto_fmpz(size);
    if (!read_count(size, model, request->size, error))
        return blame(culprit, "size");
    if (!read_count(count, model, request->intervals, error))
        return blame(culprit, "intervals");
    /* A search takes far fewer, unless the bound leaves room for no more anyway. */
    const guint n_intervals = fmpz_cmp_ui(count, G_MAXINT) > 0 ? G_MAXINT : fmpz_get_ui(count);
    return cp_class_copy(&(CpStrategyClass){.max_intervals = n_intervals,
                                            .max_size = size,
                                            .cyclic = request->cyclic,
                                            .randomised = request->randomised});
}

CpStrategyClass *cp_class_copy(const CpStrategyClass *strategy_class)
{
    CpStrategyClass *copy = g_memdup2(strategy_class, sizeof *strategy_class);
    if (copy->partition != NULL)
        copy->partition = cp_partition_copy(copy->partition);
    if (copy->max_size != NULL) {
        fmpz *size = _fmpz_vec_init(1);
        fmpz_set(size, copy->max_size);
        copy->max_size = size;
    }
    return copy;
}

void cp_class_free(CpStrategyClass *strategy_class)
{
    if (strategy_class->partition != NULL)
        cp_partition_free((CpPartition *)strategy_class->partition);
    if (strategy_class->max_size != NULL)
        _fmpz_vec_clear((fmpz *)strategy_class->max_size, 1);
    g_free(strategy_class);
}

char *cp_class_text(const CpStrategyClass *strategy_class)
{
    if (strategy_class->kind == CP_CLASS_ALL)
        return g_strdup("all strategies");
    const char *mixing = strategy_class->randomised ? "randomised" : "pure";
    const CpPartition *partition = strategy_class->partition;
    if (partition != NULL && partition->n_intervals > MAX_SPELLED_INTERVALS)
        return g_strdup_printf("%s strategies on the %u intervals given", mixing, partition->n_intervals);
    if (partition != NULL) {
        g_autofree char *cuts = cp_partition_text(partition);
        return g_strdup_printf("%s strategies on %s", mixing, cuts);
    }
    g_autofree char *size = cp_expression_of_integer(strategy_class->max_size);
    return g_strdup_printf("%s%s strategies of at most %u interval%s of size at most %s", mixing,
                           strategy_class->cyclic ? " cyclic" : "", strategy_class->max_intervals,
                           strategy_class->max_intervals == 1 ? "" : "s", size);
}
