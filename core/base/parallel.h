/* Two pieces of work on two cores. */
#pragma once

#include <glib.h>

typedef void (*CpTaskFunc)(gpointer data);

/* Runs task(first) and task(second), at once if `worthwhile` and a thread is to be had. */
void cp_run_both(CpTaskFunc task, gpointer first, gpointer second, gboolean worthwhile);
