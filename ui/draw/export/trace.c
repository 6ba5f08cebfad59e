#include "ui/draw/export/trace.h"

#include <math.h>

#include "core/text/escape.h"
#include "ui/draw/common/shapes.h"

/* How far beside the picture a line is followed, in its units. TeX's lengths are short. */
static const double OVERSHOOT = 50;

enum {
    POINTS_PER_LINE = 8,
};

/* The document's font may be wider than the one that was measured, and labels must still keep apart. */
static const char TEXT_MACRO[] =
    "  % \\cptext{size}{room}{words}: in the document's font, narrowed if it needs more than its room\n"
    "  \\def\\cptext#1#2#3{\\fontsize{#1}{#1}\\selectfont\\sbox0{#3}%\n"
    "    \\ifdim\\wd0>#2bp\\resizebox{#2bp}{\\height}{\\usebox0}\\else\\usebox0\\fi}\n";

typedef struct {
    CpTracer tracer;
    GString *out;
    double points_per_unit, width;
    GHashTable *colours; /* the names that are defined */
} Writer;

static void put_number(GString *out, const char *before, double number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(out, before);
    g_string_append(out, g_ascii_formatd(text, sizeof text, "%.8g", round(100 * number) / 100 + 0.0));
}

static void put_point(GString *out, const char *before, CpPoint point)
{
    g_string_append(out, before);
    put_number(out, "(", point.x);
    put_number(out, ",", point.y);
    g_string_append_c(out, ')');
}

static CpPoint on_page(cairo_t *cr, double x, double y)
{
    cairo_user_to_device(cr, &x, &y);
    return (CpPoint){x, y};
}

static CpRect page_rect(cairo_t *cr, void (*get_extents)(cairo_t *, double *, double *, double *, double *))
{
    CpPoint low = {0, 0}, high = {0, 0};
    get_extents(cr, &low.x, &low.y, &high.x, &high.y);
    return cp_rect_between(on_page(cr, low.x, low.y), on_page(cr, high.x, high.y));
}

/* The options for the current colour. It defines the colour first, if need be. */
static GString *colour_options(const Writer *writer, cairo_t *cr)
{
    CpColour colour = {0, 0, 0, 1};
    cairo_pattern_get_rgba(cairo_get_source(cr), &colour.red, &colour.green, &colour.blue, &colour.alpha);
    const long red = lround(255 * colour.red), green = lround(255 * colour.green),
               blue = lround(255 * colour.blue);
    GString *options = g_string_new(NULL);
    if (red == green && green == blue) {
        g_string_printf(options, "black!%ld", lround(100 * (1 - colour.red)));
    } else {
        g_string_printf(options, "cp%02lX%02lX%02lX", red, green, blue);
        if (g_hash_table_add(writer->colours, g_strdup(options->str)))
            g_string_append_printf(writer->out, "  \\definecolor{%s}{HTML}{%s}\n", options->str,
                                   options->str + 2);
    }
    if (colour.alpha < 1)
        put_number(options, ", opacity=", colour.alpha);
    return options;
}

static void add_pen(GString *options, const Writer *writer, cairo_t *cr)
{
    put_number(options, ", line width=", cairo_get_line_width(cr) * writer->points_per_unit);
    g_string_append(options, "bp");
    if (cairo_get_line_cap(cr) == CAIRO_LINE_CAP_ROUND)
        g_string_append(options, ", line cap=round");
    const int n_dashes = cairo_get_dash_count(cr);
    g_autofree double *dashes = g_new0(double, n_dashes + 1);
    cairo_get_dash(cr, dashes, NULL);
    for (int i = 0; i < n_dashes; i++) {
        put_number(options,
                   i == 0  ? ", dash pattern=on "
                   : i % 2 ? " off "
                           : " on ",
                   dashes[i] * writer->points_per_unit);
        g_string_append(options, "bp");
    }
}

/* Where a line from a point that may lie far to one side comes near the picture. */
static CpPoint bring_near(const Writer *writer, CpPoint point, CpPoint other)
{
    const double x = CLAMP(point.x, -OVERSHOOT, writer->width + OVERSHOOT);
    if (x == point.x || other.x == point.x)
        return (CpPoint){x, point.y};
    return (CpPoint){x, cp_point_mix(point, other, CLAMP((x - point.x) / (other.x - point.x), 0, 1)).y};
}

static void put_path(const Writer *writer, cairo_t *cr)
{
    GString *out = writer->out;
    cairo_path_t *path = cairo_copy_path(cr);
    CpPoint last = {0, 0};
    for (int i = 0, count = 0; i < path->num_data; i += path->data[i].header.length) {
        const cairo_path_data_t *step = &path->data[i];
        if (step->header.type == CAIRO_PATH_CLOSE_PATH) {
            g_string_append(out, " -- cycle");
            continue;
        }
        const cairo_path_data_t *end = &step[step->header.length - 1];
        const CpPoint to = on_page(cr, end->point.x, end->point.y);
        if (++count % POINTS_PER_LINE == 0)
            g_string_append(out, "\n   ");
        if (step->header.type == CAIRO_PATH_CURVE_TO) {
            put_point(out, " .. controls ", on_page(cr, step[1].point.x, step[1].point.y));
            put_point(out, " and ", on_page(cr, step[2].point.x, step[2].point.y));
            put_point(out, " .. ", to);
        } else if (step->header.type == CAIRO_PATH_LINE_TO) {
            if (bring_near(writer, last, to).x != last.x)
                put_point(out, " -- ", bring_near(writer, last, to));
            put_point(out, " -- ", bring_near(writer, to, last));
        } else if (i + step->header.length < path->num_data) {
            put_point(out, " ", bring_near(writer, to, to));
        }
        last = to;
    }
    cairo_path_destroy(path);
}

static void trace_path(CpTracer *tracer, cairo_t *cr, gboolean is_stroked)
{
    const Writer *writer = (const Writer *)tracer;
    const CpRect clip = page_rect(cr, cairo_clip_extents), bounds = page_rect(cr, cairo_path_extents);
    if (!cairo_has_current_point(cr) || !cp_rect_overlaps(cp_rect_grow(bounds, 1), clip))
        return;
    g_autoptr(GString) options = colour_options(writer, cr);
    if (is_stroked)
        add_pen(options, writer, cr);
    const CpRect both = cp_rect_union(clip, bounds);
    const gboolean is_clipped = both.width > clip.width + 1 || both.height > clip.height + 1;
    if (is_clipped) {
        put_point(writer->out, "  \\begin{scope}\\clip ", (CpPoint){clip.x, clip.y});
        put_point(writer->out, " rectangle ", (CpPoint){clip.x + clip.width, clip.y + clip.height});
        g_string_append(writer->out, ";\n");
    }
    g_string_append_printf(writer->out, "  \\%s[%s]", is_stroked ? "draw" : "fill", options->str);
    put_path(writer, cr);
    g_string_append(writer->out, is_clipped ? ";\n  \\end{scope}\n" : ";\n");
}

/* Less the marks that only steer Pango's reading order. */
static char *latex_words(const char *text)
{
    g_autoptr(GString) visible = g_string_new(NULL);
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at))
        if (g_unichar_type(g_utf8_get_char(at)) != G_UNICODE_FORMAT)
            g_string_append_unichar(visible, g_utf8_get_char(at));
    return cp_escape_latex(g_strstrip(visible->str));
}

static void trace_text(CpTracer *tracer, cairo_t *cr, const CpInkText *text)
{
    const Writer *writer = (const Writer *)tracer;
    const CpPoint at = on_page(cr, text->left + text->anchor * text->width, text->baseline);
    if (!cp_rect_contains(cp_rect_grow(page_rect(cr, cairo_clip_extents), text->size), at))
        return;
    g_autoptr(GString) options = colour_options(writer, cr);
    g_string_append(options, text->anchor == 0   ? ", anchor=base west"
                             : text->anchor == 1 ? ", anchor=base east"
                                                 : "");
    const double angle = cp_point_angle(on_page(cr, 0, 0), on_page(cr, 1, 0));
    if (fabs(angle) > 0.01)
        put_number(options, ", rotate=", -angle * 180 / G_PI);
    g_string_append_printf(writer->out, "  \\node[%s]", options->str);
    put_point(writer->out, " at ", at);
    /* TeX's own fonts come in whole points. */
    put_number(writer->out, " {\\cptext{", fmax(round(text->size * writer->points_per_unit), 1));
    put_number(writer->out, "}{", (text->width + 1.5) * writer->points_per_unit);
    g_autofree char *words = latex_words(text->text);
    g_string_append_printf(writer->out, "}{%s%s}};\n", text->is_bold ? "\\bfseries " : "", words);
}

void cp_trace_tikz(GString *out, const CpPicture *picture, const CpTheme *theme, double points_per_unit,
                   double width)
{
    g_autoptr(GHashTable) colours = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Writer writer = {{trace_path, trace_text}, out, points_per_unit, width, colours};
    char unit[G_ASCII_DTOSTR_BUF_SIZE];
    /* Rounded down, so that the figure is never wider than its column. */
    g_ascii_formatd(unit, sizeof unit, "%.4f", floor(1e4 * points_per_unit - 0.2) / 1e4);
    g_string_append_printf(out,
                           "\\begin{tikzpicture}[x=%sbp, y=-%sbp, line join=round,\n"
                           "    every node/.style={anchor=base, inner sep=0pt, outer sep=0pt}]\n%s",
                           unit, unit, TEXT_MACRO);
    put_point(out, "  \\useasboundingbox (0,0) rectangle ", (CpPoint){width, picture->height});
    g_string_append(out, ";\n");

    cairo_surface_t *surface = cairo_recording_surface_create(
        CAIRO_CONTENT_COLOR, &(cairo_rectangle_t){0, 0, ceil(width), ceil(picture->height)});
    cairo_t *cr = cairo_create(surface);
    cp_ink_set_tracer(cr, &writer.tracer);
    cairo_translate(cr, (width - picture->width) / 2, 0);
    picture->paint(picture, cr, theme);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    g_string_append(out, "\\end{tikzpicture}\n");
}
