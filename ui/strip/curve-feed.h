/* Keeps the strip's value curve up to date, on a worker. */
#pragma once

#include <gtk/gtk.h>

#include "core/explore/curve.h"
#include "ui/session/job.h"
#include "ui/session/session.h"

typedef struct {
    CpValueCurve *curve; /* the latest, or NULL */
    char *note;          /* why there is none */
    gboolean is_stale;
    GtkWidget *widget; /* redrawn when these change */
    CpRunner *runner;
} CpCurveFeed;

CpCurveFeed *cp_curve_feed_new(GtkWidget *widget);
void cp_curve_feed_free(CpCurveFeed *feed);

/* Asks for the session's strategy at these counter values, which it takes over. With `follows`, as in a
 * drag, the curve under way is finished and shown first. */
void cp_curve_feed_request(CpCurveFeed *feed, CpSession *session, GArray *counters, gboolean follows);
void cp_curve_feed_clear(CpCurveFeed *feed, const char *note);
