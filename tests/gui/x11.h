/* The parts of the harness that speak to the X server. There is no window manager: without one, the order of
 * events is certain, and the harness gives out the focus itself. */
#pragma once

#include <gdk/x11/gdkx.h>
#include <gtk/gtk.h>

Display *x11_display(void);
Window x11_window(GtkNative *native);

/* Where the origin of a window's or a popover's own coordinates is on the screen. */
graphene_point_t x11_origin(GtkNative *native);

/* Centres new dialogs, and gives the keyboard to the window that opened last. TRUE if that changed anything.
 */
gboolean x11_manage_windows(void);

/* The mapped windows, oldest first. Free the list with g_list_free(). */
GList *x11_mapped_windows(void);
