/* Every export, in one table for the command line and the window. It needs no GTK, and any thread may use it.
 */
#pragma once

#include "core/synth/search/synth.h"
#include "ui/draw/export/figure.h"
#include "ui/draw/plot/plot.h"

typedef struct {
    const CpModel *model; /* sound, unless the export takes a drawing */
    const CpQuestion *question;
    const CpStrategy *strategy;            /* for a subject that needs one */
    const CpStrategyClass *strategy_class; /* likewise */
    const CpPlot *plot;                    /* for the subject "plot", which needs nothing else of these */
    const CpTheme *theme;
    guint digits;
    const CpControl *control;
    CpFigure figure;
    GPtrArray *warnings; /* gets those of cp_figure_check() for a figure of a given size; may be NULL */
} CpExportInput;

typedef struct {
    const char *name;  /* for --what */
    const char *label; /* for people */
    const char *description;
    gboolean needs_strategy, needs_class;
    CpPicture *(*draw)(const CpExportInput *input, GError **error); /* NULL if it has no picture */
    double label_size;                                              /* in that picture's units */
} CpExportSubject;

typedef struct {
    const char *name; /* for --to */
    const char *label;
    const char *suffix;
    gboolean is_binary;
    gboolean needs_bound;
} CpExportFormat;

typedef struct {
    const CpExportSubject *subject;
    const CpExportFormat *format;
    /* NULL for the subject's picture. */
    gboolean (*write)(GString *out, const CpExportInput *input, GError **error);
} CpExport;

/* Those of one subject stand together, and the first of a format is what that format usually means. */
guint cp_exports_count(void);
const CpExport *cp_exports_get(guint index);

/* NULL if the subject has no such format. These two also know "plot", which is no part of a document. */
const CpExport *cp_exports_find(const char *subject, const char *format);
/* Of borrowed CpExport: one for each format. */
GPtrArray *cp_exports_of(const char *subject);

/* Whether it takes a faulty model too. */
gboolean cp_export_takes_drawing(const CpExport *export);

/* The file's content. NULL with an error of the core library. */
GBytes *cp_export_run(const CpExport *export, const CpExportInput *input, GError **error);

/* What the user should know of a file that was made. The list ends with NULL. */
GStrv cp_export_caveats(const CpExport *export, const CpExportInput *input);
