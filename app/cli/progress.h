/* One line on a terminal's standard error that says how long work is going. Any thread may call these. */
#pragma once

#include <glib.h>

/* Starts the clock. Nothing is shown at first, nor ever if standard error is not a terminal. */
void cp_progress_start(void);
/* A CpProgressFunc. */
void cp_progress_stage(const char *stage, double fraction, gpointer unused);
/* What has been found so far; it stays on the line while stages come and go. */
void cp_progress_detail(const char *detail);
/* Call it before printing anything else. g_print() does so itself. */
void cp_progress_clear(void);
