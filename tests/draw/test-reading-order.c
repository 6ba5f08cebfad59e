#include <pango/pangocairo.h>

#include "ui/draw/common/reading-order.h"

/* Where Pango puts the first character of a part of the text. */
static int place_of(const char *text, const char *part)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    g_autoptr(PangoLayout) layout = pango_layout_new(context);
    g_object_unref(context);
    pango_layout_set_text(layout, text, -1);
    PangoRectangle box;
    pango_layout_index_to_pos(layout, (int)(strstr(text, part) - text), &box);
    return box.x;
}

static void test_parts_stay_in_order(void)
{
    static const char *const lines[][4] = {
        {"שלום · start", "ש", "·", "start"},
        {"אב | −1", "א", "|", "1"},
        {"→ אב, 1/2: גד [+3]", "א", "1", "ג"},
        {"سلام → مرحبا", "س", "→", "ب"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(lines); i++) {
        const char *const *line = lines[i];
        g_autofree char *ordered = cp_reading_order(line[0]);
        g_assert_cmpint(place_of(line[0], line[1]), >, place_of(line[0], line[3]));
        g_assert_cmpint(place_of(ordered, line[1]), <, place_of(ordered, line[2]));
        g_assert_cmpint(place_of(ordered, line[2]), <, place_of(ordered, line[3]));
    }
}

static void test_a_name_reads_leftwards(void)
{
    g_autofree char *ordered = cp_reading_order("in אב גד, x");
    g_assert_cmpint(place_of(ordered, "א"), >, place_of(ordered, "ג"));
}

static void test_other_text(void)
{
    g_autofree char *plain = cp_reading_order("η_gagné → 状态");
    g_assert_cmpstr(plain, ==, "η_gagné → 状态");
    g_autofree char *overridden = g_strdup_printf("a%c%c%cb | −1", 0xE2, 0x80, 0xAE);
    g_autofree char *tamed = cp_reading_order(overridden);
    g_assert_cmpstr(tamed, ==, "ab | −1");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/reading-order/parts", test_parts_stay_in_order);
    g_test_add_func("/reading-order/name", test_a_name_reads_leftwards);
    g_test_add_func("/reading-order/other", test_other_text);
    return g_test_run();
}
