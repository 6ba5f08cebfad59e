#include <X11/XKBlib.h>
#include <X11/extensions/XTest.h>
#include <math.h>

#include "tests/gui/harness.h"
#include "tests/gui/x11.h"

enum {
    DRAG_STEPS = 4,
    WHEEL_UP = 4,
    WHEEL_DOWN = 5,
};

void gui_move(GtkWidget *widget, double x, double y)
{
    g_assert_true(gtk_widget_get_mapped(widget));
    GtkNative *native = gtk_widget_get_native(widget);
    g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
    const graphene_point_t origin = x11_origin(native);
    XTestFakeMotionEvent(x11_display(), -1, (int)round(origin.x + x), (int)round(origin.y + y), CurrentTime);
    gui_settle();
}

static void forget_clicks(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_GESTURE_CLICK(controller) && !gtk_gesture_is_active(GTK_GESTURE(controller)))
            gtk_event_controller_reset(GTK_EVENT_CONTROLLER(controller));
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        if (gtk_widget_get_mapped(child))
            forget_clicks(child);
    }
}

/* The time for a double-click is endless here, so that a slow machine changes nothing. A press that is to
 * count as the first therefore does what the end of that time would. */
static void press_afresh(int button)
{
    g_autoptr(GList) windows = x11_mapped_windows();
    for (const GList *window = windows; window != NULL; window = window->next)
        forget_clicks(window->data);
    XTestFakeButtonEvent(x11_display(), button, True, CurrentTime);
}

void gui_press(int button)
{
    press_afresh(button);
    gui_settle();
}

void gui_release(int button)
{
    XTestFakeButtonEvent(x11_display(), button, False, CurrentTime);
    gui_settle();
}

static void click(int button)
{
    press_afresh(button);
    gui_release(button);
}

/* As a hand does. After a single jump, GTK 4.8 may still give a click to a popover that has just closed. */
static void approach(GtkWidget *widget, double x, double y)
{
    gui_move(widget, x + 1, y);
    gui_move(widget, x, y);
}

void gui_click(GtkWidget *widget, double x, double y)
{
    approach(widget, x, y);
    click(GDK_BUTTON_PRIMARY);
}

void gui_right_click(GtkWidget *widget, double x, double y)
{
    approach(widget, x, y);
    click(GDK_BUTTON_SECONDARY);
}

void gui_double_click(GtkWidget *widget, double x, double y)
{
    gui_click(widget, x, y);
    XTestFakeButtonEvent(x11_display(), GDK_BUTTON_PRIMARY, True, CurrentTime);
    gui_release(GDK_BUTTON_PRIMARY);
}

void gui_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y)
{
    approach(widget, from_x, from_y);
    gui_press(GDK_BUTTON_PRIMARY);
    for (int step = 1; step <= DRAG_STEPS; step++)
        gui_move(widget, from_x + (to_x - from_x) * step / DRAG_STEPS,
                 from_y + (to_y - from_y) * step / DRAG_STEPS);
    gui_release(GDK_BUTTON_PRIMARY);
}

void gui_scroll(int notches)
{
    for (int i = 0; i < ABS(notches); i++)
        click(notches > 0 ? WHEEL_DOWN : WHEEL_UP);
}

static void scroll_into_view(GtkWidget *widget)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT);
    graphene_rect_t bounds;
    if (viewport == NULL || gtk_widget_get_native(viewport) != gtk_widget_get_native(widget) ||
        !gtk_widget_compute_bounds(widget, viewport, &bounds))
        return;
    GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport));
    const double top = gtk_adjustment_get_value(adjustment) + bounds.origin.y;
    gtk_adjustment_clamp_page(adjustment, top, top + bounds.size.height);
    gui_settle();
}

void gui_click_widget(GtkWidget *widget)
{
    scroll_into_view(widget);
    gui_click(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0);
}

static KeySym keysym_of(const char *name)
{
    static const struct {
        const char *name;
        KeySym keysym;
    } modifiers[] = {{"ctrl", GDK_KEY_Control_L}, {"shift", GDK_KEY_Shift_L}, {"alt", GDK_KEY_Alt_L}};
    for (guint i = 0; i < G_N_ELEMENTS(modifiers); i++) {
        if (g_ascii_strcasecmp(name, modifiers[i].name) == 0)
            return modifiers[i].keysym;
    }
    return XStringToKeysym(name);
}

/* With Shift, where the keyboard needs that. */
static void send_key(KeySym keysym, gboolean is_press)
{
    Display *display = x11_display();
    const KeyCode code = XKeysymToKeycode(display, keysym);
    g_assert_cmpint(code, !=, 0);
    const KeyCode shift = XKeysymToKeycode(display, GDK_KEY_Shift_L);
    const gboolean is_shifted = XkbKeycodeToKeysym(display, code, 0, 0) != keysym;
    if (is_shifted && is_press)
        XTestFakeKeyEvent(display, shift, True, CurrentTime);
    XTestFakeKeyEvent(display, code, is_press, CurrentTime);
    if (is_shifted && !is_press)
        XTestFakeKeyEvent(display, shift, False, CurrentTime);
}

void gui_key(const char *keys)
{
    g_auto(GStrv) chords = g_strsplit(keys, " ", -1);
    for (guint i = 0; chords[i] != NULL; i++) {
        g_auto(GStrv) names = g_strsplit(chords[i], "+", -1);
        const guint n_names = g_strv_length(names);
        for (guint k = 0; k < n_names; k++)
            send_key(keysym_of(names[k]), TRUE);
        for (guint k = n_names; k > 0; k--)
            send_key(keysym_of(names[k - 1]), FALSE);
        gui_settle();
    }
}

void gui_key_down(const char *key)
{
    send_key(keysym_of(key), TRUE);
    gui_settle();
}

void gui_key_up(const char *key)
{
    send_key(keysym_of(key), FALSE);
    gui_settle();
}

void gui_type(const char *text)
{
    for (; *text != '\0'; text++) {
        const KeySym keysym = *text == '\n' ? GDK_KEY_Return : (KeySym)*text;
        send_key(keysym, TRUE);
        send_key(keysym, FALSE);
    }
    gui_settle();
}

void gui_fill(GtkWidget *entry, const char *text)
{
    gui_click_widget(entry);
    gui_key(*text == '\0' ? "ctrl+a BackSpace" : "ctrl+a");
    gui_type(text);
    gui_key("Return");
}

void gui_pick(const char *picker, const char *item)
{
    gui_click_widget(gui_find(picker));
    gui_click_widget(gui_find_label(item));
}

void gui_choose_path(const char *name)
{
    GtkWidget *chooser = gui_find_type(GTK_TYPE_FILE_CHOOSER_WIDGET);
    if (!GTK_IS_TEXT(gtk_root_get_focus(gtk_widget_get_root(chooser))))
        gui_key("ctrl+l");
    g_autofree char *path = gui_path(name);
    gui_key("ctrl+a");
    gui_type(path);

    /* The chooser ignores Enter until it has looked at the folder. */
    g_autoptr(GtkWidget) dialog = GTK_WIDGET(g_object_ref(gtk_widget_get_root(chooser)));
    for (const gint64 since = g_get_monotonic_time(); gtk_widget_get_mapped(dialog);) {
        gui_key("Return");
        const CpControl pause = cp_control_within(NULL, 1);
        while (!cp_control_stopped(&pause) && gtk_widget_get_mapped(dialog))
            gui_wait_step(since, "the file chooser to close");
    }
    gui_settle();
}
