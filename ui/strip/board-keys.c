/* The board from the keyboard. */
#include "ui/strip/board-private.h"

#define ZOOM_STEP 1.5

static gboolean move_focus(CpStripBoard *self, guint key)
{
    CpStripSpot spot = self->focus;
    const gboolean is_cut = spot.part == CP_STRIP_CUT;
    switch (key) {
    case GDK_KEY_Left:
        spot.index -= spot.index > 0;
        break;
    case GDK_KEY_Right:
        spot.index++;
        break;
    case GDK_KEY_Home:
        spot.index = 0;
        break;
    case GDK_KEY_End:
        spot.index = G_MAXINT;
        break;
    case GDK_KEY_Up:
        if (!is_cut && spot.row > 0)
            spot.row--;
        else
            spot.part = CP_STRIP_CUT;
        break;
    case GDK_KEY_Down:
        spot.row = is_cut ? 0 : spot.row + 1;
        spot.part = CP_STRIP_CELL;
        break;
    default:
        return FALSE;
    }
    cp_strip_board_focus(self, spot);
    return TRUE;
}

static gboolean run_command(CpStripBoard *self, guint key)
{
    const gboolean is_cell = self->focus.part == CP_STRIP_CELL;
    if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_F2)
        cp_strip_board_edit(self);
    else if (key == GDK_KEY_c || key == GDK_KEY_Insert)
        cp_strip_board_ask_for_cut(self);
    else if (key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete || key == GDK_KEY_BackSpace)
        cp_strip_board_merge(self);
    else if (key == GDK_KEY_r)
        cp_strip_board_toggle_repeat(self);
    else if (key == GDK_KEY_space && is_cell)
        cp_strip_board_choose(self, CP_NO_INDEX);
    else if (key >= GDK_KEY_1 && key <= GDK_KEY_9 && is_cell)
        cp_strip_board_choose(self, key - GDK_KEY_1);
    else if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_minus)
        cp_strip_board_zoom(self, key == GDK_KEY_minus ? 1 / ZOOM_STEP : ZOOM_STEP,
                            cp_rect_centre(cp_strip_board_focus_rect(self)).x);
    else
        return FALSE;
    return TRUE;
}

static gboolean on_key(GtkEventControllerKey *controller, guint key, guint code, GdkModifierType modifiers,
                       CpStripBoard *self)
{
    if (self->focus.part == CP_STRIP_NOTHING)
        return FALSE;
    if (self->drag.base)
        return key == GDK_KEY_Escape && cp_strip_board_cancel_drag(self);
    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;
    const gboolean is_shifted = (modifiers & GDK_SHIFT_MASK) != 0;
    if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && is_shifted)) {
        cp_strip_board_open_menu(self, cp_strip_board_focus_rect(self));
        return TRUE;
    }
    if (is_shifted && self->focus.part == CP_STRIP_CUT && (key == GDK_KEY_Left || key == GDK_KEY_Right)) {
        cp_strip_board_nudge(self, key == GDK_KEY_Left ? -1 : 1);
        return TRUE;
    }
    return move_focus(self, key) || run_command(self, gdk_keyval_to_lower(key));
}

void cp_strip_board_add_keys(CpStripBoard *self)
{
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}
