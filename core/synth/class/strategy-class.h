/* The class of strategies that a search ranges over: its one reader, and its one wording. */
#pragma once

#include "core/model/model.h"

typedef enum {
    CP_CLASS_INTERVALS, /* on one partition, or on every partition into few enough that are short enough */
    CP_CLASS_ALL,       /* with any memory and any mixing; the other fields say nothing */
} CpClassKind;

/* One on the stack borrows what it points to. One from a function below owns it. */
typedef struct {
    const CpPartition *partition; /* NULL where the cuts are free */
    guint max_intervals;
    const fmpz *max_size; /* of a finite interval */
    gboolean cyclic;
    gboolean randomised;
    CpClassKind kind;
} CpStrategyClass;

/* A class as a user gives it. The texts may use the model's constants, and are NULL where not given. */
typedef struct {
    gboolean any;
    const char *partition;
    const char *intervals, *size; /* both or neither */
    gboolean cyclic, randomised;
    gboolean needs_intervals; /* the default must not be the class of all strategies */
} CpClassRequest;

/* The first that is given of `any`, the sizes and the partition holds, and else the default. On failure
 * `*culprit`, unless NULL, is the name of the field at fault. */
CpStrategyClass *cp_class_read(const CpModel *model, const CpClassRequest *request, const char **culprit,
                               GError **error);
CpStrategyClass *cp_class_copy(const CpStrategyClass *strategy_class);
void cp_class_free(CpStrategyClass *strategy_class);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpStrategyClass, cp_class_free)

/* The model's partition, else the selected strategy's, else one interval. */
CpPartition *cp_synth_default_partition(const CpModel *model);

/* "all strategies", "pure strategies on 1..7, 8..", "pure strategies of at most 3 intervals of size at most
 * 9".
 */
char *cp_class_text(const CpStrategyClass *strategy_class);
