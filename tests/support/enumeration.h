/* Every strategy of a class whose probabilities are multiples of 1 / steps. */
#pragma once

#include "core/model/model.h"

typedef struct {
    const CpModel *model;
    guint steps; /* 1 for the pure strategies */
    void (*visit)(const CpModel *model, const CpStrategy *strategy, gpointer user_data);
    gpointer user_data;
} Enumeration;

void enumerate_strategies(const Enumeration *enumeration, const CpPartition *partition);
void enumerate_partitions(const Enumeration *enumeration, slong max_intervals, slong max_size,
                          gboolean cyclic);
