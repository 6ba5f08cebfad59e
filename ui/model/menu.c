/* The context menu, which offers what suits the selection. */
#include <glib/gi18n.h>

#include "ui/model/model-view-private.h"
#include "ui/widgets/prompt.h"

typedef enum {
    ON_BACKGROUND = 1 << 0,
    ON_STATE = 1 << 1,
    ON_ACTION = 1 << 2,
    ON_OUTCOME = 1 << 3,
    ON_START = 1 << 4,
    ON_MANY = 1 << 5,
    ON_ARROW = ON_ACTION | ON_OUTCOME,
    ON_DRAWN = ON_STATE | ON_ARROW | ON_MANY,
} Subject;

/* An item with no label starts a section. */
static const struct {
    guint subjects;
    const char *label, *action, *key;
} items[] = {
    {ON_BACKGROUND, N_("Add _State"), "model.add-state", "n"},
    {ON_STATE, N_("_Start Here"), "model.start", "s"},
    {ON_STATE | ON_MANY, N_("_Target of the Question"), "model.target", "t"},
    {ON_STATE, N_("D_ead End: Stay for Ever"), "model.dead-end", "d"},
    {0},
    {ON_STATE, N_("_Rename"), "model.edit", "F2"},
    {ON_ARROW | ON_START, N_("_Edit"), "model.edit", "F2"},
    {ON_STATE, N_("Add _Action"), "model.add-action", "a"},
    {ON_ARROW, N_("Add _Outcome"), "model.add-outcome", "o"},
    {ON_STATE, N_("Actions in a Ta_ble"), "model.table", NULL},
    {ON_DRAWN, N_("Reset S_hape"), "model.reset", "r"},
    {0},
    {ON_DRAWN, N_("C_ut"), "model.cut", "<Control>x"},
    {ON_DRAWN, N_("_Copy"), "model.copy", "<Control>c"},
    {ON_BACKGROUND, N_("_Paste"), "model.paste", "<Control>v"},
    {ON_BACKGROUND, N_("Select _All"), "model.select-all", "<Control>a"},
    {ON_DRAWN, N_("Dup_licate"), "model.duplicate", "<Control>d"},
    {ON_DRAWN, N_("_Delete"), "model.delete", "Delete"},
    {0},
    {ON_BACKGROUND, N_("_Lay Out Automatically"), "model.layout", "<Control>l"},
    {ON_BACKGROUND, N_("Zoom to _Fit"), "model.fit", "<Control>0"},
};

static Subject subject_of(CpBoard *board)
{
    const CpScene *scene = cp_board_scene(board);
    const CpPart part = cp_board_current(board);
    if (cp_board_selection(board)->len != 1)
        return part.line == CP_NO_LINE ? ON_BACKGROUND : ON_MANY;
    if (cp_scene_action(scene, part.line))
        return part.outcome == CP_WHOLE_LINE ? ON_ACTION : ON_OUTCOME;
    return cp_scene_state(scene, part.line) ? ON_STATE : ON_START;
}

static GMenu *new_menu(Subject subject)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) section = NULL;
    for (guint i = 0; i < G_N_ELEMENTS(items); i++) {
        if (!items[i].label)
            g_clear_object(&section);
        if (!(items[i].subjects & subject))
            continue;
        if (!section)
            g_menu_append_section(menu, NULL, G_MENU_MODEL(section = g_menu_new()));
        g_autoptr(GMenuItem) item = g_menu_item_new(_(items[i].label), items[i].action);
        if (items[i].key)
            g_menu_item_set_attribute(item, "accel", "s", items[i].key);
        g_menu_append_item(section, item);
    }
    return menu;
}

void cp_model_view_show_menu(CpModelView *view)
{
    CpPoint at = cp_canvas_spot(view->canvas);
    if (!cp_canvas_has_menu_spot(view->canvas) && cp_board_selection(view->board)->len > 0) {
        cp_canvas_reveal(view->canvas, cp_board_current(view->board));
        at = cp_rect_centre(cp_scene_part_label(cp_board_scene(view->board), cp_board_current(view->board)));
    }
    at = cp_viewport_to_screen(cp_canvas_viewport(view->canvas), at);
    gtk_widget_translate_coordinates(GTK_WIDGET(view->canvas), GTK_WIDGET(view), at.x, at.y, &at.x, &at.y);

    g_autoptr(GMenu) menu = new_menu(subject_of(view->board));
    GtkWidget *popover = gtk_popover_menu_new_from_model(G_MENU_MODEL(menu));
    gtk_widget_set_halign(popover, GTK_ALIGN_START);
    gtk_popover_set_has_arrow(GTK_POPOVER(popover), FALSE);
    cp_popover_open(popover, GTK_WIDGET(view), (CpRect){at.x, at.y, 1, 1}, view->session);
    gtk_popover_set_position(GTK_POPOVER(popover), GTK_POS_BOTTOM);
}
