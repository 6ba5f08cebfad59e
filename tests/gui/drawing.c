#include "tests/gui/drawing.h"

#include "ui/draw/model/layout.h"

CpCanvas *drawing_canvas(void)
{
    CpCanvas *canvas = CP_CANVAS(gui_find("model-canvas"));
    CpSession *session = cp_board_session(cp_canvas_board(canvas));
    GUI_WAIT(!cp_layout_is_needed(cp_session_model(session)));
    GUI_WAIT(cp_board_scene(cp_canvas_board(canvas))->base ||
             !cp_board_scene(cp_canvas_board(canvas))->is_rough);
    return canvas;
}

const CpScene *drawing_scene(void)
{
    return cp_board_scene(cp_canvas_board(drawing_canvas()));
}

const CpSceneState *drawing_state(const char *name)
{
    const CpScene *scene = drawing_scene();
    for (guint i = 0; i < scene->n_states; i++)
        if (g_str_equal(scene->states[i].name, name))
            return &scene->states[i];
    g_error("the drawing has no state %s", name);
}

const CpSceneAction *drawing_action(const char *state, const char *name)
{
    const CpScene *scene = drawing_scene();
    for (guint i = 0; i < scene->n_actions; i++) {
        const CpLine *line = scene->actions[i].line;
        if (line->kind == CP_LINE_ACTION && g_str_equal(line->action.state.text, state) &&
            g_str_equal(line->action.name.text, name))
            return &scene->actions[i];
    }
    g_error("the drawing has no action %s of %s", name, state);
}

static void at_point(void (*gesture)(GtkWidget *, double, double), CpPoint point)
{
    CpCanvas *canvas = drawing_canvas();
    const CpPoint at = cp_viewport_to_screen(cp_canvas_viewport(canvas), point);
    gesture(GTK_WIDGET(canvas), at.x, at.y);
}

void drawing_move(CpPoint point)
{
    at_point(gui_move, point);
}

void drawing_click(CpPoint point)
{
    at_point(gui_click, point);
}

void drawing_double_click(CpPoint point)
{
    at_point(gui_double_click, point);
}

void drawing_right_click(CpPoint point)
{
    at_point(gui_right_click, point);
}

void drawing_drag(CpPoint from, CpPoint to)
{
    CpCanvas *canvas = drawing_canvas();
    from = cp_viewport_to_screen(cp_canvas_viewport(canvas), from);
    to = cp_viewport_to_screen(cp_canvas_viewport(canvas), to);
    gui_drag(GTK_WIDGET(canvas), from.x, from.y, to.x, to.y);
}

CpPoint drawing_rim(const char *state, CpPoint towards)
{
    const CpSceneState *found = drawing_state(state);
    return cp_point_step(found->centre, cp_point_direction(found->centre, towards), found->radius - 3);
}

static void type_last(const char *text)
{
    gui_type(text);
    gui_key("Return");
    GUI_WAIT(!gui_peek("label-editor"));
}

void drawing_add_state(const char *name, double x, double y)
{
    drawing_double_click((CpPoint){x, y});
    gui_find("label-editor");
    type_last(name);
}

void drawing_add_action(const char *state, const char *name, const char *update, const char *target)
{
    const CpPoint end = drawing_state(target)->centre;
    drawing_drag(drawing_rim(state, (CpPoint){end.x, end.y - 1}), end);
    gui_find("label-editor");
    gui_type(name);
    gui_key("Tab");
    type_last(update);
}

void drawing_add_outcome(const char *state, const char *action, const char *target, const char *probability)
{
    const CpSceneAction *found = drawing_action(state, action);
    const guint n_outcomes = found->n_outcomes;
    const CpPoint end = drawing_state(target)->centre;
    /* On the side of the ring that the label leaves free. */
    drawing_drag(
        cp_point_step(found->dot, cp_point_direction(cp_rect_centre(found->label.box), found->dot), 12), end);
    g_assert_cmpuint(drawing_action(state, action)->n_outcomes, ==, n_outcomes + 1);
    if (!probability)
        return;
    drawing_double_click(cp_rect_centre(drawing_action(state, action)->outcomes[n_outcomes].label.box));
    gui_find("label-probability");
    type_last(probability);
}

void drawing_assert_saved(Gui *gui, ...)
{
    g_autofree char *text = gui_save(gui);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    va_list expected;
    va_start(expected, gui);
    for (const char *line; (line = va_arg(expected, const char *));)
        if (*line == '!' ? strstr(text, line + 1) != NULL
                         : !g_strv_contains((const char *const *)lines, line))
            g_error("expected \"%s\" of this file:\n%s", line, text);
    va_end(expected);
}
