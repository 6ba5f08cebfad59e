#include "tests/gui/strip-driver.h"

CpStripBoard *strip_board(void)
{
    return CP_STRIP_BOARD(gui_find("strip-board"));
}

CpPoint strip_ruler_point(const char *position)
{
    const CpStripScene *scene = cp_strip_board_scene(strip_board());
    cp_auto_fmpq(number);
    fixture_number(number, position);
    return (CpPoint){cp_strip_scene_position_x(scene, fmpq_numref(number)), cp_rect_centre(scene->ruler).y};
}

CpPoint strip_cell_point(guint interval, guint row)
{
    return cp_rect_centre(cp_strip_scene_cell_rect(cp_strip_board_scene(strip_board()), interval, row));
}

void strip_click(CpPoint point)
{
    gui_click(GTK_WIDGET(strip_board()), point.x, point.y);
}

void strip_choose(guint interval, guint row, const char *action)
{
    g_autofree char *name = g_strconcat("choose-", action, NULL);
    strip_click(strip_cell_point(interval, row));
    gui_click_widget(gui_find(name));
    GUI_WAIT(gui_peek(name) == NULL);
}
