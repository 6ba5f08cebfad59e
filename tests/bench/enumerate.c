/* enumerate FILE [INTERVALS SIZE [cyclic]]: what synthesis is measured against. Evaluates every pure strategy
 * of a class, one after another, and prints how many there were. */
#include <stdio.h>
#include <stdlib.h>

#include "core/chain/solve/evaluate.h"
#include "core/document/file.h"
#include "core/synth/search/synth.h"
#include "tests/support/enumeration.h"

static void evaluate(const CpModel *model, const CpStrategy *strategy, gpointer count)
{
    cp_auto_value(value);
    cp_evaluate(&value, model, model->asked, strategy, 15, NULL, NULL);
    ++*(guint64 *)count;
}

int main(int argc, char **argv)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = argc > 1 ? cp_document_load(argv[1], NULL, faults) : NULL;
    if (document == NULL) {
        fputs("usage: enumerate FILE [INTERVALS SIZE [cyclic]]\n", stderr);
        return 2;
    }
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    guint64 count = 0;
    const Enumeration enumeration = {model, 1, evaluate, &count};
    if (argc > 3) {
        enumerate_partitions(&enumeration, strtol(argv[2], NULL, 10), strtol(argv[3], NULL, 10), argc > 4);
    } else {
        g_autoptr(CpPartition) partition = cp_synth_default_partition(model);
        enumerate_strategies(&enumeration, partition);
    }
    printf("%" G_GUINT64_FORMAT "\n", count);
    return 0;
}
