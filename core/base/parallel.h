/* Work on several cores. A task that is already one of several keeps to its share of them. */
#pragma once

#include <glib.h>

typedef void (*CpTaskFunc)(gpointer data);

/* Runs task(first) and task(second), at once if `worthwhile` and a thread is to be had. */
void cp_run_both(CpTaskFunc task, gpointer first, gpointer second, gboolean worthwhile);

typedef void (*CpPartFunc)(guint part, gpointer data);

/* Runs each part once, on every core if `worthwhile`. */
void cp_run_each(CpPartFunc run, gpointer data, guint n_parts, gboolean worthwhile);
