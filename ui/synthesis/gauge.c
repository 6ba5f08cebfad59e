#include "ui/synthesis/gauge.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/text/numbers.h"
#include "ui/draw/common/text.h"
#include "ui/widgets/style.h"

enum {
    MAX_READINGS = 512,
    HEIGHT = 72,
    TOP = 8,
    BOTTOM = 52, /* the axis of time is below */
    LEFT = 66,   /* and that of the values beside it */
};

typedef enum {
    TRACE_VALUE,
    TRACE_LIMIT,
} Trace;

typedef struct {
    double seconds;
    double level[2]; /* by Trace */
} Reading;

struct _CpGapGauge {
    GtkDrawingArea parent;
    Reading readings[MAX_READINGS];
    guint n_readings;
    Reading scale; /* its two levels lie at the edges */
    double seconds;
};

G_DEFINE_FINAL_TYPE(CpGapGauge, cp_gap_gauge, GTK_TYPE_DRAWING_AREA)

static double gap_of(const Reading *reading)
{
    return fabs(reading->level[TRACE_LIMIT] - reading->level[TRACE_VALUE]);
}

/* The two only move towards each other, so a reading spans all later ones. The first ones are too far apart
 * to set the scale once the gap is small, and run off the edge. */
static void choose_scale(CpGapGauge *self)
{
    const double widest = 6 * gap_of(&self->readings[self->n_readings - 1]);
    guint first = 0;
    while (first + 1 < self->n_readings && (!isfinite(gap_of(&self->readings[first])) ||
                                            (gap_of(&self->readings[first]) > widest && widest > 0)))
        first++;
    self->scale = self->readings[first];
    /* With no finite limit yet, the course of the value alone sets the scale. */
    for (guint i = 0; i < self->n_readings && !isfinite(self->scale.level[TRACE_LIMIT]); i++)
        self->scale.level[TRACE_LIMIT] = self->readings[i].level[TRACE_VALUE];
}

static double level_y(const CpGapGauge *self, double level)
{
    const double *first = self->scale.level;
    const double low = fmin(first[0], first[1]), span = fabs(first[0] - first[1]);
    const double share = !isfinite(level) ? (level > 0 ? 2 : -1)
                         : span > 0       ? CLAMP((level - low) / span, -1, 2)
                                          : 0.5;
    return BOTTOM - share * (BOTTOM - TOP);
}

/* Most happens early, so time runs on a root scale. */
static double time_x(const CpGapGauge *self, guint reading, int width)
{
    const double start = self->readings[0].seconds;
    if (reading == self->n_readings)
        return width;
    return LEFT + (width - LEFT) *
                      sqrt((self->readings[reading].seconds - start) / fmax(self->seconds - start, 1e-3));
}

static void paint_axes(const CpGapGauge *self, cairo_t *cr, int width, const CpTheme *theme)
{
    CpTextStyle style = {
        .size = 10, .colour = theme->muted, .anchor = CP_ANCHOR_RIGHT, .max_width = LEFT - 4};
    for (Trace trace = TRACE_VALUE; trace <= TRACE_LIMIT; trace++) {
        const double level = self->scale.level[trace];
        g_autofree char *text = isfinite(level) ? cp_tick_label(level, 6) : NULL;
        if (text)
            cp_text_paint(cr, text, (CpPoint){LEFT - 5, level_y(self, level)}, &style);
    }
    for (int end = 0; end < 2; end++) {
        g_autofree char *text = g_strdup_printf("%.0f s", end ? self->seconds : self->readings[0].seconds);
        style.anchor = end ? CP_ANCHOR_TOP_RIGHT : CP_ANCHOR_TOP_LEFT;
        cp_text_paint(cr, text, (CpPoint){end ? width : LEFT, BOTTOM + 6}, &style);
    }
    cp_colour_use(cr, theme->faint);
    cairo_rectangle(cr, LEFT - 1, 0, 1, BOTTOM + 5);
    cairo_rectangle(cr, LEFT, BOTTOM + 4, width - LEFT, 1);
    cairo_fill(cr);
}

static void paint(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer user_data)
{
    const CpGapGauge *self = CP_GAP_GAUGE(area);
    const CpTheme *theme = cp_current_theme();
    paint_axes(self, cr, width, theme);
    cairo_rectangle(cr, LEFT, 0, width - LEFT, BOTTOM + 4);
    cairo_clip(cr);
    for (guint i = 0; i < self->n_readings; i++) {
        const double x = time_x(self, i, width), y = level_y(self, self->readings[i].level[TRACE_VALUE]);
        cairo_rectangle(cr, x, y, time_x(self, i + 1, width) - x,
                        level_y(self, self->readings[i].level[TRACE_LIMIT]) - y);
    }
    cp_colour_use(cr, cp_colour_alpha(theme->accent, 0.12));
    cairo_fill(cr);

    for (Trace trace = TRACE_VALUE; trace <= TRACE_LIMIT; trace++) {
        for (guint i = 0; i < self->n_readings; i++) {
            const double y = level_y(self, self->readings[i].level[trace]);
            cairo_line_to(cr, time_x(self, i, width), y);
            cairo_line_to(cr, time_x(self, i + 1, width), y);
        }
        cp_colour_use(cr, trace == TRACE_VALUE ? theme->accent : theme->muted);
        cairo_set_dash(cr, (const double[]){4, 3}, trace == TRACE_VALUE ? 0 : 2, 0);
        cairo_stroke(cr);
    }
}

void cp_gap_gauge_reset(CpGapGauge *self)
{
    self->n_readings = 0;
    gtk_widget_hide(GTK_WIDGET(self));
}

void cp_gap_gauge_add(CpGapGauge *self, double seconds, double value, double limit)
{
    if (self->n_readings == MAX_READINGS) {
        self->n_readings /= 2;
        for (guint i = 0; i < self->n_readings; i++)
            self->readings[i] = self->readings[2 * i];
    }
    self->readings[self->n_readings++] = (Reading){seconds, {value, limit}};
    choose_scale(self);
    cp_gap_gauge_set_time(self, seconds);
}

void cp_gap_gauge_set_time(CpGapGauge *self, double seconds)
{
    self->seconds = seconds;
    /* A search that is over at once has no course to show. */
    gtk_widget_set_visible(GTK_WIDGET(self), self->n_readings > 0 && seconds >= 1);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void cp_gap_gauge_init(CpGapGauge *self)
{
    gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self), HEIGHT);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), paint, NULL, NULL);
    cp_describe(GTK_WIDGET(self), _("The best value (solid) and the proved limit (dashed) over time"));
    cp_follow_theme(GTK_WIDGET(self));
}

static void cp_gap_gauge_class_init(CpGapGaugeClass *class)
{
}
