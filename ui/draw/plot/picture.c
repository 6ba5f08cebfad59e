/* A plot as a picture for export. */
#include <math.h>

#include "ui/draw/plot/frame.h"

static const double WIDTH = 720, HEIGHT = 420;
/* A figure has no use for the margins that a plot has on screen. */
static const double TRIM_LEFT = 11, TRIM_RIGHT = 6, TRIM_TOP = 7, TRIM_BOTTOM = 3;
static const double AXIS_HEIGHT = 42, BAR_PITCH = 19, ASPECT = 0.46, TALLEST_BOX = 300;

typedef struct {
    CpPicture picture;
    CpPlot plot; /* a shallow copy */
    CpRect area;
    CpPlot *owned; /* may be NULL */
} PlotPicture;

static void paint(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    const PlotPicture *self = (const PlotPicture *)picture;
    cp_plot_paint(&self->plot, cr, theme, self->area, NULL);
}

static void free_picture(CpPicture *picture)
{
    g_clear_pointer(&((PlotPicture *)picture)->owned, cp_plot_free);
    g_free(picture);
}

static void size_figure(PlotPicture *self, double room)
{
    const CpPlot *plot = &self->plot;
    self->area = (CpRect){-TRIM_LEFT, -TRIM_TOP, room + TRIM_LEFT + TRIM_RIGHT, HEIGHT};
    const double name = cp_text_width(plot->y.label, &(CpTextStyle){.size = CP_PLOT_TEXT_SIZE});
    const double box = plot->has_bars ? BAR_PITCH * MAX(cp_plot_n_points(plot), 2)
                                      : fmax(fmin(ASPECT * room, TALLEST_BOX), name);
    self->area.height = ceil(cp_plot_frame(plot, self->area).box.y - self->area.y + box + AXIS_HEIGHT);
    self->picture.width = room;
    self->picture.height = self->area.height - TRIM_TOP - TRIM_BOTTOM;
}

CpPicture *cp_plot_picture_new(const CpPlot *plot, double room)
{
    const double height = plot->has_bars ? cp_plot_least_height(plot) + 8 * MIN(cp_plot_n_points(plot), 12)
                                         : MAX(HEIGHT, cp_plot_least_height(plot));
    PlotPicture *self = g_new(PlotPicture, 1);
    *self = (PlotPicture){{WIDTH, height, paint, NULL, free_picture}, *plot, {0, 0, WIDTH, height}, NULL};
    self->plot.is_figure = room > 0;
    if (room > 0)
        size_figure(self, room);
    return &self->picture;
}

CpPicture *cp_plot_picture_take(CpPlot *plot, double room)
{
    CpPicture *picture = cp_plot_picture_new(plot, room);
    ((PlotPicture *)picture)->owned = plot;
    return picture;
}
