/* The plots of the Explore view that `export` draws. */
#pragma once

#include "app/cli/command.h"
#include "core/synth/class/strategy-class.h"
#include "ui/draw/plot/plot.h"

/* Options that only some plots have a use for. */
typedef enum {
    CP_PLOT_USES_STRATEGY = 1 << 0,
    CP_PLOT_USES_CLASS = 1 << 1,
    CP_PLOT_USES_STATE = 1 << 2,
    CP_PLOT_USES_AT = 1 << 3,
    CP_PLOT_USES_SEED = 1 << 4, /* and --steps */
    CP_PLOT_USES_PLAYS = 1 << 5,
} CpPlotUses;

typedef struct {
    char *state, *at, *seed, *steps, *plays;
} CpPlotOptions;

typedef struct {
    CpInvocation *invocation;
    const CpModel *model;
    const CpStrategy *strategy;            /* for a plot that uses one */
    const CpStrategyClass *strategy_class; /* likewise */
    const CpPlotOptions *options;
} CpPlotRequest;

typedef struct {
    const char *name; /* for --what */
    CpPlotUses uses;
    /* NULL with an error, or with none once it has reported a fault in the options. */
    CpPlot *(*make)(const CpPlotRequest *request, GError **error);
} CpPlotKind;

/* The list ends with one that has no name. */
extern const CpPlotKind cp_plot_kinds[];

/* NULL if `name` is NULL or no plot's. */
const CpPlotKind *cp_plot_kind_find(const char *name);

/* The first of these options that is given and not among `uses`, or NULL. */
const char *cp_plot_options_unused(const CpPlotOptions *options, CpPlotUses uses);
