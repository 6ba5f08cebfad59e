/* The real window, hosted in the test's own process on an X server of its own, and driven by real events.
 *
 *     static void test_something(void)
 *     {
 *         g_autoptr(Gui) gui = gui_open_case("paper-compression");
 *         gui_click_widget(gui_find_label("Chain"));
 *         GUI_WAIT(cp_session_verification(gui->session) != NULL);
 *     }
 *     int main(int argc, char **argv)
 *     {
 *         gui_test_init(&argc, &argv);
 *         g_test_add_func("/area/something", test_something);
 *         return gui_test_run();
 *     }
 *
 * Every function that sends events returns once the window has handled them and drawn a frame. */
#pragma once

#include <adwaita.h>

#include "tests/support/fixtures.h"
#include "ui/session/session.h"

/* In place of g_test_init() and g_test_run(). HOME is a temporary folder in between. */
void gui_test_init(int *argc, char ***argv);
int gui_test_run(void);

typedef struct {
    GtkWindow *window;  /* 1360 by 860; NULL once it has closed */
    CpSession *session; /* of the selected tab */
} Gui;

/* A window on a file; with NULL, on the start page. */
Gui *gui_open(const char *path);
/* The window that a start of the program gives, with its offer to recover work. */
Gui *gui_start(void);
/* On an empty canvas, on a copy of tests/cases/NAME.ocmdp, and on a file that holds this text. */
Gui *gui_open_empty(void);
Gui *gui_open_case(const char *name);
Gui *gui_open_text(const char *text);
/* Destroys the window, unsaved work or not. With the last, the settings are forgotten. */
void gui_close(Gui *gui);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Gui, gui_close)

void gui_resize(Gui *gui, int width, int height);
/* Saves by Ctrl+S a window that has a file, and returns what the file then holds. */
char *gui_save(Gui *gui);
/* A path in the temporary HOME. */
char *gui_path(const char *name);

/* Runs the main loop until the condition holds. After a minute, or the seconds in CP_PATIENCE, saves a
 * screenshot and fails. */
#define GUI_WAIT(condition)                                                                                  \
    for (const gint64 gui_since = g_get_monotonic_time(); !(condition);)                                     \
    gui_wait_step(gui_since, G_STRLOC ": " #condition)
void gui_wait_step(gint64 since, const char *what);

/* Until every event sent so far is handled, and the windows are laid out and drawn. */
void gui_settle(void);
/* Until the session's analysis is up to date. */
void gui_wait_analysed(Gui *gui);
/* Until every worker has ended. */
void gui_wait_idle(void);

/* These look at the mapped widgets of every window, dialog and popover. gui_find...() waits for a match,
 * gui_peek...() gives NULL if there is none now. A name is that of gtk_widget_set_name() or a template's id.
 * A label is the whole text of a GtkLabel, or a widget's tooltip; a text is any part of a GtkLabel's. */
GtkWidget *gui_find(const char *name);
GtkWidget *gui_find_label(const char *label);
GtkWidget *gui_find_text(const char *text);
GtkWidget *gui_find_type(GType type);
GtkWidget *gui_peek(const char *name);
GtkWidget *gui_peek_label(const char *label);
GtkWidget *gui_peek_text(const char *text);
/* What the label or the entry of this name says. */
const char *gui_text(const char *name);

/* Points are in the widget's own coordinates. Buttons are X's: 1 left, 2 middle, 3 right. */
void gui_move(GtkWidget *widget, double x, double y);
void gui_press(int button);
void gui_release(int button);
void gui_click(GtkWidget *widget, double x, double y);
void gui_right_click(GtkWidget *widget, double x, double y);
void gui_double_click(GtkWidget *widget, double x, double y);
/* With the left button, by way of some points in between. */
void gui_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y);
/* Turns the wheel where the pointer is: down if positive. */
void gui_scroll(int notches);
/* Scrolls the widget into view, and clicks its middle. */
void gui_click_widget(GtkWidget *widget);

/* Keys as xdotool names them, with spaces between: "ctrl+a Delete". */
void gui_key(const char *keys);
void gui_key_down(const char *key);
void gui_key_up(const char *key);
/* ASCII text. */
void gui_type(const char *text);
/* Clicks an entry, types over what it holds and presses Enter. */
void gui_fill(GtkWidget *entry, const char *text);
/* Clicks the widget of this name, and then the item with this label. */
void gui_pick(const char *picker, const char *item);
/* Answers a file chooser with gui_path(name). */
void gui_choose_path(const char *name);

/* Writes the window, with its popovers and dialogs, to NAME.png in the folder that CP_SCREENSHOTS names.
 * Does nothing if that is not set. */
void gui_screenshot(Gui *gui, const char *name);
void gui_screenshot_to(const char *path);
void gui_set_dark(gboolean dark);
