/* A page of Explore: controls, a plot that fills in from a worker, and a line that says how that is going.
 * A page works only while it is in sight. */
#pragma once

#include <adwaita.h>

#include "ui/draw/plot/charts.h"
#include "ui/session/session.h"

#define CP_TYPE_EXPLORE_PAGE (cp_explore_page_get_type())
G_DECLARE_DERIVABLE_TYPE(CpExplorePage, cp_explore_page, CP, EXPLORE_PAGE, GtkBox)

struct _CpExplorePageClass {
    GtkBoxClass parent_class;
    const char *topic;           /* one word, for the names of files */
    gboolean ignores_strategies; /* its plot stands while only strategies are edited */
    /* Brings the page up to date with its controls and the session, whose model is sound. It ends by running
     * a task, or by refusing. */
    void (*refresh)(CpExplorePage *page);
    /* The plot of the samples so far. */
    CpPlot *(*plot)(CpExplorePage *page, const GPtrArray *samples);
    /* Optional: connects to the session, so as to hear of a change before the refresh. */
    void (*watch)(CpExplorePage *page, CpSession *session);
    /* Optional: forgets what was set for the last document. */
    void (*reset)(CpExplorePage *page);
    /* Optional: CSV in place of that of the samples, and what to say once the task is done. */
    char *(*table)(CpExplorePage *page);
    char *(*summary)(CpExplorePage *page, const GPtrArray *samples);
};

GtkWidget *cp_explore_page_new(GType type, CpSession *session);
CpSession *cp_explore_page_session(CpExplorePage *page);
/* Whether a task is under way, or its samples are not yet in the plot. */
gboolean cp_explore_page_is_busy(CpExplorePage *page);
/* NULL, after refusing, where the model has no strategy to analyse. */
const CpStrategy *cp_explore_page_need_strategy(CpExplorePage *page);

/* Adds a control, after its label unless that is NULL. */
GtkWidget *cp_explore_page_add_control(CpExplorePage *page, const char *label, GtkWidget *control);
/* Puts a widget to the left of the plot. */
void cp_explore_page_add_beside(CpExplorePage *page, GtkWidget *widget);
/* For a control that changed. */
void cp_explore_page_refresh(CpExplorePage *page);

/* Work for another thread. A page's own task begins with this struct. */
typedef struct CpExploreTask CpExploreTask;
struct CpExploreTask {
    gboolean (*run)(const CpExploreTask *task, const CpSink *sink, GError **error);
    void (*clear)(CpExploreTask *task); /* may be NULL */
    CpModel *model;                     /* the page fills these two in */
    CpStrategy *strategy;               /* NULL where the session has none */
};

/* Copies the task, whose whole struct has this size. */
void cp_explore_page_run(CpExplorePage *page, const CpExploreTask *task, gsize size);
/* Shows a sentence in place of the plot. */
void cp_explore_page_refuse(CpExplorePage *page, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* For a page that runs no task: makes the plot anew, and says this under it. */
void cp_explore_page_show(CpExplorePage *page, const char *status);
