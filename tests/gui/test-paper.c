/* An author puts the model, the strategy and the chain into a two-column paper, and retouches nothing. */
#include <string.h>

#include "tests/gui/harness.h"
#include "ui/exchange/form.h"

enum {
    COLUMN_PIXELS = 321 /* 8.5 cm on the tests' screen */
};

static const CpFormResult *ready_result(void)
{
    CpForm *form = CP_FORM(gui_find_type(CP_TYPE_FORM));
    GUI_WAIT(cp_form_result(form) != NULL);
    gui_settle();
    return cp_form_result(form);
}

static void open_export(const char *item)
{
    gui_click_widget(gui_find("export"));
    gui_click_widget(gui_find_label(item));
}

static void type_width(const char *text)
{
    gui_click_widget(gui_find("export-width"));
    gui_key("ctrl+a");
    gui_type(text);
}

static int shown_width(void)
{
    return gdk_paintable_get_intrinsic_width(gtk_picture_get_paintable(GTK_PICTURE(gui_find("form-image"))));
}

static void assert_ready_for_print(void)
{
    const CpFormResult *result = ready_result();
    /* A warning would be a second line. */
    g_assert_true(g_str_has_suffix(result->status, "shown at its true size"));
    g_assert_cmpint(ABS(shown_width() - COLUMN_PIXELS), <=, 1);
    const gsize stride = 4 * (gsize)gdk_texture_get_width(result->image);
    const gsize size = stride * gdk_texture_get_height(result->image);
    g_autofree guchar *pixels = g_malloc(size);
    gdk_texture_download(result->image, pixels, stride);
    guint n_coloured = 0, n_dark = 0;
    for (const guchar *pixel = pixels; pixel < pixels + size; pixel += 4) {
        n_coloured += pixel[0] != pixel[1] || pixel[1] != pixel[2];
        n_dark += pixel[1] < 128;
    }
    g_assert_cmpuint(n_coloured, ==, 0);
    g_assert_cmpuint(n_dark, >, 100);
}

static char *save_as(const char *name)
{
    g_autofree char *path = gui_path(name);
    gui_click_widget(gui_find("form-accept"));
    gui_choose_path(name);
    GUI_WAIT(gui_peek("form-status") == NULL);
    char *content = NULL;
    g_assert_true(g_file_get_contents(path, &content, NULL, NULL));
    return content;
}

static void test_three_figures(void)
{
    static const char *const items[][2] = {
        {"Model…", "model.pdf"}, {"Strategy…", "strategy.pdf"}, {"Markov Chain…", "chain.pdf"}};
    g_autoptr(Gui) gui = gui_open_case("paper-compression");
    for (guint i = 0; i < G_N_ELEMENTS(items); i++) {
        open_export(items[i][0]);
        /* The later figures take the options of the first. */
        if (i == 0) {
            gui_pick("export-format", "PDF picture");
            type_width("8.5");
            gui_find_text("is not a length");
            gui_type("cm");
            gui_click_widget(gui_find("export-grey"));
        }
        assert_ready_for_print();
        gui_screenshot(gui, "figure");
        g_autofree char *pdf = save_as(items[i][1]);
        g_assert_true(g_str_has_prefix(pdf, "%PDF-1.5"));
    }

    gui_click_widget(gui_find_label("Explore"));
    gui_wait_idle();
    gui_click_widget(gui_find_label("Export Plot"));
    gui_click_widget(gui_find_label("Picture…"));
    gui_pick("export-format", "TikZ picture");
    assert_ready_for_print();
    gui_screenshot(gui, "figure-plot");
    g_autofree char *tikz = save_as("plot.tex");
    assert_contains(tikz, "\\begin{tikzpicture}");
}

static void take_texture(GObject *clipboard, GAsyncResult *result, gpointer texture)
{
    *(GdkTexture **)texture = gdk_clipboard_read_texture_finish(GDK_CLIPBOARD(clipboard), result, NULL);
}

static void test_wide_figure_is_copied(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-compression");
    open_export("Markov Chain…");
    gui_pick("export-format", "PDF picture");
    type_width("17cm");
    ready_result();
    /* It is wider than the preview, which scrolls. */
    g_assert_cmpint(ABS(gtk_widget_get_width(gui_find("form-image")) - 2 * COLUMN_PIXELS), <=, 3);
    gui_screenshot(gui, "figure-wide");
    gui_click_widget(gui_find_label("Copy"));
    GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(gui->window));
    g_assert_true(
        gdk_content_formats_contain_mime_type(gdk_clipboard_get_formats(clipboard), "application/pdf"));
    g_autoptr(GdkTexture) pasted = NULL;
    gdk_clipboard_read_texture_async(clipboard, NULL, take_texture, &pasted);
    GUI_WAIT(g_atomic_pointer_get(&pasted) != NULL);
    g_assert_cmpint(gdk_texture_get_width(pasted), ==, 4016);
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/paper/three-figures", test_three_figures);
    g_test_add_func("/paper/wide-figure-is-copied", test_wide_figure_is_copied);
    return gui_test_run();
}
