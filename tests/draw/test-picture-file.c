#include <math.h>
#include <string.h>

#include "core/base/error.h"
#include "tests/support/scratch.h"
#include "ui/draw/export/picture-file.h"

static void paint_left_half(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    cairo_set_source_rgb(cr, 1, 0, 0);
    cairo_rectangle(cr, 0, 0, picture->width / 2, picture->height);
    cairo_fill(cr);
}

static void write_dot(const CpPicture *picture, GString *out)
{
    g_string_append(out, "\\begin{tikzpicture}\\fill circle (1);\\end{tikzpicture}\n");
}

static CpPicture picture_of_size(double width, double height)
{
    return (CpPicture){.width = width, .height = height, .paint = paint_left_half, .write_tikz = write_dot};
}

static char *text_of(const CpPicture *picture, CpPictureFormat format)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = cp_picture_to_bytes(picture, format, cp_theme_get(FALSE), &error);
    g_assert_no_error(error);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void test_formats(void)
{
    const CpPicture picture = picture_of_size(200, 100);
    g_autofree char *svg = text_of(&picture, CP_PICTURE_SVG);
    g_assert_nonnull(strstr(svg, "viewBox=\"0 0 200 100\""));
    g_assert_true(g_str_has_suffix(svg, "</svg>\n"));

    g_autofree char *pdf = text_of(&picture, CP_PICTURE_PDF);
    g_assert_true(g_str_has_prefix(pdf, "%PDF-1.5"));

    g_autofree char *tikz = text_of(&picture, CP_PICTURE_TIKZ);
    g_assert_true(g_regex_match_simple("documentclass.*begin.document.*fill circle.*endoffigure", tikz,
                                       G_REGEX_DOTALL, 0));
}

static void test_names(void)
{
    CpPictureFormat format;
    g_assert_true(cp_picture_format_from_path(&format, "a.b/chain.PDF"));
    g_assert_cmpint(format, ==, CP_PICTURE_PDF);
    g_assert_true(cp_picture_format_from_path(&format, "chain.tex"));
    g_assert_cmpint(format, ==, CP_PICTURE_TIKZ);
    g_assert_false(cp_picture_format_from_path(&format, "svg"));
    g_assert_false(cp_picture_format_from_name(&format, "jpeg"));
}

static void assert_refused(CpPicture picture, CpPictureFormat format, CpErrorCode code, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(cp_picture_to_bytes(&picture, format, cp_theme_get(FALSE), &error));
    g_assert_error(error, CP_ERROR, (int)code);
    g_assert_nonnull(strstr(error->message, words));
}

static void test_refusals(void)
{
    assert_refused(picture_of_size(40000, 100), CP_PICTURE_PNG, CP_ERROR_LIMIT, "as SVG");
    assert_refused(picture_of_size(9000, 9000), CP_PICTURE_PNG, CP_ERROR_LIMIT, "9000 by 9000");
    assert_refused(picture_of_size(200000, 100), CP_PICTURE_PDF, CP_ERROR_LIMIT, "too large for PDF");
    assert_refused(picture_of_size(20000, 100), CP_PICTURE_TIKZ, CP_ERROR_LIMIT, "too large for TikZ");
    assert_refused(picture_of_size(1e9, 100), CP_PICTURE_SVG, CP_ERROR_LIMIT, "smaller");
    assert_refused(picture_of_size(INFINITY, 100), CP_PICTURE_PNG, CP_ERROR_LIMIT, "smaller");
    assert_refused(picture_of_size(0, 100), CP_PICTURE_PDF, CP_ERROR_INVALID, "empty");
    assert_refused(picture_of_size(NAN, 100), CP_PICTURE_SVG, CP_ERROR_INVALID, "empty");
}

static void test_save(void)
{
    g_autofree char *path = scratch_path("half.png");
    const CpPicture picture = picture_of_size(20, 10), absurd = picture_of_size(1e7, 10);
    g_assert_true(cp_picture_save(&picture, CP_PICTURE_PNG, cp_theme_get(TRUE), path, NULL));
    g_assert_false(cp_picture_save(&absurd, CP_PICTURE_PNG, cp_theme_get(TRUE), path, NULL));

    cairo_surface_t *image = cairo_image_surface_create_from_png(path);
    g_assert_cmpint(cairo_image_surface_get_width(image), ==, 40);
    const guint32 *row = (const guint32 *)cairo_image_surface_get_data(image);
    g_assert_cmphex(row[19] & 0xffffff, ==, 0xff0000);
    g_assert_cmphex(row[20] & 0xffffff, ==, 0x1e1e1e);
    cairo_surface_destroy(image);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/picture-file/formats", test_formats);
    g_test_add_func("/picture-file/names", test_names);
    g_test_add_func("/picture-file/refusals", test_refusals);
    g_test_add_func("/picture-file/save", test_save);
    return g_test_run();
}
