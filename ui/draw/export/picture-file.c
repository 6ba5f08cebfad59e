#include "ui/draw/export/picture-file.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>
#include <string.h>

#include "core/base/error.h"
#include "core/document/file.h"
#include "ui/draw/export/trace.h"

/* Cairo's coordinates have 24 bits before the point, and its images 15. A PDF page is 200 inches at most. */
static const double MAX_SVG_SIDE = 1e6;
static const double MAX_PDF_POINTS = 14400;
static const double MAX_PNG_SIDE = 32767;
static const double MAX_PNG_PIXELS = 64e6;

static const double POINTS_PER_UNIT = 0.75;
static const double MIN_PDF_POINTS_PER_UNIT = 0.1;

/* TeX's lengths end at 16384 pt, and a tikzpicture may take up to a point for each unit. */
static const double MAX_TIKZ_SIDE = 16000;

#define TIKZ_LIBRARIES "arrows.meta,automata,calc,positioning"

/* It asks for no more than a basic LaTeX installation with TikZ has. \@nodocument is \relax within a
 * document. */
static const char TIKZ_OPENING[] =
    "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\else\n"
    "\\documentclass{article}\n"
    "\\usepackage{amsmath,amssymb,tikz}\n"
    "\\usetikzlibrary{" TIKZ_LIBRARIES "}\n"
    "\\newsavebox{\\figurebox}\n"
    "\\def\\endoffigure{\\end{lrbox}% A page of the picture's own size.\n"
    "  \\ifdefined\\pdfpagewidth\\else\\let\\pdfpagewidth\\pagewidth\\let\\pdfpageheight\\pageheight\\fi\n"
    "  \\pdfpagewidth=\\dimexpr\\wd\\figurebox+16pt\\relax\n"
    "  \\pdfpageheight=\\dimexpr\\ht\\figurebox+\\dp\\figurebox+16pt\\relax\n"
    "  \\hoffset=\\dimexpr8pt-1in\\relax \\voffset=\\hoffset\n"
    "  \\shipout\\box\\figurebox\n"
    "  \\end{document}}\n"
    "\\begin{document}\n"
    "\\begin{lrbox}{\\figurebox}\n"
    "\\fi\n";

static const char TIKZ_CLOSING[] = "\\unskip\\csname endoffigure\\endcsname\n";

gboolean cp_picture_format_from_name(CpPictureFormat *format, const char *name)
{
    static const struct {
        const char *name;
        CpPictureFormat format;
    } names[] = {{"svg", CP_PICTURE_SVG},
                 {"pdf", CP_PICTURE_PDF},
                 {"png", CP_PICTURE_PNG},
                 {"tikz", CP_PICTURE_TIKZ},
                 {"tex", CP_PICTURE_TIKZ}};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        if (g_ascii_strcasecmp(name, names[i].name) == 0) {
            *format = names[i].format;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean cp_picture_format_from_path(CpPictureFormat *format, const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && cp_picture_format_from_name(format, dot + 1);
}

/* Points or pixels to a unit of the picture; 0 where the format cannot hold it legibly. */
static double choose_scale(const CpPicture *picture, CpPictureFormat format)
{
    const double side = fmax(picture->width, picture->height);
    switch (format) {
    case CP_PICTURE_SVG:
        return side <= MAX_SVG_SIDE ? 1 : 0;
    case CP_PICTURE_PDF: {
        const double scale = fmin(POINTS_PER_UNIT, MAX_PDF_POINTS / side);
        return scale >= MIN_PDF_POINTS_PER_UNIT ? scale : 0;
    }
    case CP_PICTURE_PNG: {
        const double by_area = sqrt(MAX_PNG_PIXELS / (picture->width * picture->height));
        const double scale = fmin(2, fmin((MAX_PNG_SIDE - 1) / side, by_area));
        return scale >= 1 ? scale : 0;
    }
    case CP_PICTURE_TIKZ:
        return side <= MAX_TIKZ_SIDE ? 1 : 0;
    }
    g_return_val_if_reached(0);
}

/* The same for a size that is given. SVG is then measured in points. */
static double scale_of_page(const CpPicture *picture, CpPictureFormat format, CpPicturePage page)
{
    const double scale = page.points_per_unit * (format == CP_PICTURE_PNG ? CP_PRINT_PIXELS_PER_POINT : 1);
    const double width = scale * page.width, height = scale * picture->height;
    if (format == CP_PICTURE_PNG)
        return fmax(width, height) < MAX_PNG_SIDE && width * height <= MAX_PNG_PIXELS ? scale : 0;
    return fmax(width, height) <= MAX_PDF_POINTS && choose_scale(picture, format) > 0 ? scale : 0;
}

static void refuse_size(const CpPicture *picture, CpPictureFormat format, GError **error)
{
    static const char *const titles[] = {[CP_PICTURE_SVG] = "SVG",
                                         [CP_PICTURE_PDF] = "PDF",
                                         [CP_PICTURE_PNG] = "PNG",
                                         [CP_PICTURE_TIKZ] = "TikZ"};
    g_set_error(error, CP_ERROR, CP_ERROR_LIMIT, "the picture is %.0f by %.0f pixels, too large for %s; %s",
                ceil(picture->width), ceil(picture->height), titles[format],
                choose_scale(picture, CP_PICTURE_SVG) > 0
                    ? "export it as SVG, or make it smaller"
                    : "make it smaller, for instance by moving far-off states closer");
}

static cairo_status_t append_bytes(void *closure, const unsigned char *data, unsigned int length)
{
    g_string_append_len(closure, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *surface_new(GString *out, CpPictureFormat format, double width, double height,
                                    gboolean is_sized)
{
    if (format == CP_PICTURE_PNG)
        return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(width), (int)ceil(height));
    if (format == CP_PICTURE_PDF) {
        cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(append_bytes, out, width, height);
        cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_5); /* what pdflatex includes */
        cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Counterpoint");
        return surface;
    }
    cairo_surface_t *surface =
        cairo_svg_surface_create_for_stream(append_bytes, out, is_sized ? width : ceil(width), ceil(height));
    cairo_svg_surface_set_document_unit(surface, is_sized ? CAIRO_SVG_UNIT_PT : CAIRO_SVG_UNIT_PX);
    return surface;
}

static cairo_status_t paint(GString *out, const CpPicture *picture, CpPictureFormat format,
                            const CpTheme *theme, CpPicturePage page, double scale)
{
    cairo_surface_t *surface =
        surface_new(out, format, page.width * scale, picture->height * scale, page.points_per_unit > 0);
    cairo_t *cr = cairo_create(surface);
    cp_colour_use(cr, theme->paper);
    cairo_paint(cr);
    cairo_scale(cr, scale, scale);
    cairo_translate(cr, (page.width - picture->width) / 2, 0);
    picture->paint(picture, cr, theme);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);

    if (status == CAIRO_STATUS_SUCCESS && format == CP_PICTURE_PNG)
        status = cairo_surface_write_to_png_stream(surface, append_bytes, out);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return status;
}

static void write_tikz(GString *out, const CpPicture *picture, const CpTheme *theme, CpPicturePage page)
{
    const gboolean is_traced = picture->write_tikz == NULL || page.points_per_unit > 0 || theme->is_grey;
    g_string_append_printf(
        out, "%% Compile this with pdflatex, or \\input it in a document that loads tikz%s.\n%s",
        is_traced ? "" : ", amsmath\n% and the TikZ libraries " TIKZ_LIBRARIES, TIKZ_OPENING);
    if (is_traced)
        cp_trace_tikz(out, picture, theme->is_dark ? cp_theme_get(FALSE) : theme,
                      page.points_per_unit > 0 ? page.points_per_unit : POINTS_PER_UNIT, page.width);
    else
        picture->write_tikz(picture, out);
    g_string_append(out, TIKZ_CLOSING);
}

GBytes *cp_tikz_picture_alone(GBytes *file)
{
    gsize size = 0;
    const char *text = g_bytes_get_data(file, &size);
    const gsize from = g_strstr_len(text, (gssize)size, TIKZ_OPENING) - text + strlen(TIKZ_OPENING);
    return g_bytes_new_from_bytes(file, from, size - from - strlen(TIKZ_CLOSING));
}

GBytes *cp_picture_to_bytes(const CpPicture *picture, CpPictureFormat format, const CpTheme *theme,
                            GError **error)
{
    return cp_picture_to_page(picture, format, theme, (CpPicturePage){0, picture->width}, error);
}

GBytes *cp_picture_to_page(const CpPicture *picture, CpPictureFormat format, const CpTheme *theme,
                           CpPicturePage page, GError **error)
{
    if (!(picture->width >= 1 && picture->height >= 1)) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, "the picture is empty");
        return NULL;
    }
    const double scale =
        page.points_per_unit > 0 ? scale_of_page(picture, format, page) : choose_scale(picture, format);
    if (scale == 0) {
        refuse_size(picture, format, error);
        return NULL;
    }

    g_autoptr(GString) out = g_string_new(NULL);
    if (format == CP_PICTURE_TIKZ) {
        write_tikz(out, picture, theme, page);
    } else {
        const cairo_status_t status = paint(out, picture, format, theme, page, scale);
        if (status != CAIRO_STATUS_SUCCESS) {
            g_set_error(error, CP_ERROR, CP_ERROR_LIMIT, "the picture could not be painted: %s",
                        cairo_status_to_string(status));
            return NULL;
        }
    }
    return g_string_free_to_bytes(g_steal_pointer(&out));
}

gboolean cp_picture_save(const CpPicture *picture, CpPictureFormat format, const CpTheme *theme,
                         const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = cp_picture_to_bytes(picture, format, theme, error);
    if (bytes == NULL)
        return FALSE;
    return cp_file_save(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}
