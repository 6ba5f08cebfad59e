/* Runs the jobs of a round on two threads, and keeps a thread that has to wait long at other work. */
#pragma once

#include <glib.h>

typedef struct {
    int n_jobs;
    void (*run)(int job, gpointer data);
    /* Works until `*is_over`, which it reads atomically. It may return sooner, and is not called again. */
    void (*fill_in)(const int *is_over, gpointer data);
    gpointer data;
} CpRound;

void cp_round_run(const CpRound *round, gboolean on_two_threads);
