/* Lines or bars, with axes, a legend and read-outs. Its doubles only place things; its texts are certified.
 */
#pragma once

#include "core/explore/sample.h"
#include "ui/draw/common/picture.h"
#include "ui/draw/common/shapes.h"

/* A height for either scale, since a double cannot hold 10^-(10^16) but holds its logarithm. */
typedef struct {
    double plain, log10;
} CpHeight;

typedef struct {
    double x;
    CpHeight y, low, high; /* the last two enclose the first */
    gboolean is_gap;
    char *name; /* of a bar, or what the read-out calls x */
    char *text; /* the value */
    char *note; /* may be NULL */
} CpPlotPoint;

typedef enum {
    CP_SERIES_LINE,
    CP_SERIES_BAND,  /* only the enclosures */
    CP_SERIES_DOTS,  /* not joined */
    CP_SERIES_RINGS, /* likewise, and hollow */
    CP_SERIES_HALO,  /* a broad pale line, which marks those that run along it */
} CpSeriesStyle;

typedef struct {
    char *name;
    CpSeriesStyle style;
    GArray *points; /* of CpPlotPoint, by rising x */
} CpPlotSeries;

/* A level to compare with. */
typedef struct {
    CpHeight y;
    char *label;
} CpPlotRule;

typedef struct {
    char *label;
    gboolean is_logarithmic;
    gboolean is_whole; /* it gets no ticks between integers */
    double low, high;  /* what it shows at the least; NAN to follow the points */
} CpPlotAxis;

/* The part of the x axis that is shown, as shares of the whole; 0 and 1 for all of it. */
typedef struct {
    double from, to;
} CpPlotWindow;

typedef struct {
    char *title;
    char *x_name;       /* the x axis may add to it that it is shifted */
    gboolean has_bars;  /* which lie on their side, so that their names can be read */
    gboolean is_figure; /* for a page, whose caption takes the place of the title */
    gboolean is_probability;
    gboolean takes_logarithms; /* no value is negative */
    CpPlotAxis x, y;
    CpPlotWindow window;
    CpPalette *palette; /* owned; unless NULL, the series are named after actions and take their colours */
    GPtrArray *series;
    GArray *rules;
} CpPlot;

CpPlot *cp_plot_new(const char *title, const char *x_label, const char *y_label);
void cp_plot_free(CpPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpPlot, cp_plot_free)

/* Finds the series, or adds it. */
CpPlotSeries *cp_plot_series(CpPlot *plot, const char *name);
/* Takes the point's texts over. */
void cp_plot_series_add(CpPlotSeries *series, const CpPlotPoint *point);
void cp_plot_add_rule(CpPlot *plot, CpHeight y, const char *label);
CpHeight cp_height_of(double plain);
CpHeight cp_height_of_value(const CpValue *value);

/* `range`, unless NULL, is the first and the last x that will have come in the end. */
void cp_plot_add_samples(CpPlot *plot, const GPtrArray *samples, const fmpq *range, guint digits);
/* Whether its values are too small, or too far apart, to tell apart without a logarithmic scale. */
gboolean cp_plot_wants_logarithms(const CpPlot *plot);

guint cp_plot_n_points(const CpPlot *plot);
double cp_plot_least_height(const CpPlot *plot);
/* Borrows the plot. With a `room` above 0 it is a figure of that width. */
CpPicture *cp_plot_picture_new(const CpPlot *plot, double room);
/* The same, but it takes the plot over. */
CpPicture *cp_plot_picture_take(CpPlot *plot, double room);

/* `pointer` is NULL where there is none. */
void cp_plot_paint(const CpPlot *plot, cairo_t *cr, const CpTheme *theme, CpRect area,
                   const CpPoint *pointer);
/* What the read-out says with the pointer there, or NULL. */
char *cp_plot_readout(const CpPlot *plot, CpRect area, CpPoint pointer);
/* Where a point, or the end of a bar, is drawn. */
CpPoint cp_plot_locate(const CpPlot *plot, CpRect area, const CpPlotPoint *point);
/* The same for the next point after the pointer, or before it; with NULL, the first. At the end, the pointer.
 */
CpPoint cp_plot_next_point(const CpPlot *plot, CpRect area, const CpPoint *pointer, gboolean goes_back);
