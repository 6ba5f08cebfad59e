/* The window under Xvfb with the cairo renderer: from an edit to its certified answer, and frame times.
 *
 * A spell is the main thread's CPU time between two waits for events. One that paints is a frame, and
 * includes handling the events before it. */
#include <stdio.h>
#include <time.h>

#include "core/edit/lines/question.h"
#include "tests/gui/drawing.h"
#include "ui/chain/canvas.h"
#include "ui/widgets/built-in.h"

enum {
    N_EDITS = 30,
    N_FRAMES = 60
};

/* GLib's poll function takes no user data. */
static struct {
    GArray *frames;
    double since, unpainted, longest;
    gboolean has_painted;
} spells;

static double milliseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static gint poll_timed(GPollFD *files, guint count, gint timeout)
{
    const double spell = milliseconds(CLOCK_THREAD_CPUTIME_ID) - spells.since;
    spells.longest = MAX(spells.longest, spell);
    spells.unpainted += spell;
    if (spells.has_painted) {
        g_array_append_val(spells.frames, spells.unpainted);
        spells.unpainted = 0;
    }
    spells.has_painted = FALSE;
    const gint ready = g_poll(files, count, timeout);
    spells.since = milliseconds(CLOCK_THREAD_CPUTIME_ID);
    return ready;
}

static void note_paint(void)
{
    spells.has_painted = TRUE;
}

static void start_timing(const Gui *gui)
{
    gui_settle();
    g_signal_connect(gtk_widget_get_frame_clock(GTK_WIDGET(gui->window)), "after-paint", note_paint, NULL);
    spells.frames = g_array_new(FALSE, FALSE, sizeof(double));
    spells.longest = spells.unpainted = 0;
    spells.since = milliseconds(CLOCK_THREAD_CPUTIME_ID);
    g_main_context_set_poll_func(NULL, poll_timed);
}

static gint compare_doubles(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void stop_timing(const Gui *gui)
{
    g_main_context_set_poll_func(NULL, NULL);
    g_signal_handlers_disconnect_by_func(gtk_widget_get_frame_clock(GTK_WIDGET(gui->window)), note_paint,
                                         NULL);
}

/* Of the slowest `count` times: waiting for a frame also makes some that draw nothing. */
static void report(const Gui *gui, const char *name, GArray *times, guint count)
{
    stop_timing(gui);
    g_array_sort(times, compare_doubles);
    count = MIN(count, times->len);
    const double *slowest = &g_array_index(times, double, times->len - count);
    printf("| %s | %.1f ms | %.1f ms | %.1f ms |\n", name, slowest[count / 2], slowest[count * 95 / 100],
           spells.longest);
    g_array_unref(spells.frames);
}

static void time_edits(const Gui *gui, const char *name)
{
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    start_timing(gui);
    for (guint edit = 0; edit < N_EDITS; edit++) {
        g_autofree char *start = g_strdup_printf("3*10^17 + %u", 1234567 * edit + g_str_hash(name));
        const double began = milliseconds(CLOCK_MONOTONIC);
        g_autoptr(CpDocument) edited =
            cp_edit_set_start(cp_session_document(gui->session), "s0", start, NULL);
        cp_session_commit(gui->session, edited);
        while (cp_session_is_stale(gui->session))
            g_main_context_iteration(NULL, TRUE);
        g_array_append_vals(times, &(double){milliseconds(CLOCK_MONOTONIC) - began}, 1);
        for (const double since = milliseconds(CLOCK_MONOTONIC); milliseconds(CLOCK_MONOTONIC) < since + 300;)
            gui_settle();
    }
    report(gui, name, times, N_EDITS);
}

static void time_frames(const Gui *gui, const char *name, void (*change)(guint frame))
{
    start_timing(gui);
    for (guint frame = 0; frame < N_FRAMES; frame++)
        change(frame);
    report(gui, name, spells.frames, N_FRAMES);
}

static GtkWidget *canvas;

static void move_pointer(guint frame)
{
    gui_move(canvas, 300 + 3 * frame, 200 + frame);
}

static void turn_wheel(guint frame)
{
    gui_scroll(frame % 20 < 10 ? -1 : 1);
}

static void pan_chain(guint frame)
{
    GtkAdjustment *adjustment = gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(canvas));
    gtk_adjustment_set_value(adjustment, gtk_adjustment_get_value(adjustment) + 23);
    gtk_widget_queue_draw(canvas);
    gui_settle();
}

static void bench_ten_states(void)
{
    g_autoptr(Gui) gui = gui_open_case("walk-10-fair");
    gui_wait_analysed(gui);
    /* With one target, no two states behave alike. */
    g_autoptr(CpDocument) distinct = cp_edit_set_objective(
        cp_session_document(gui->session), CP_MAXIMISE, CP_OBJECTIVE_TOP, (const char *[]){"s0", NULL}, NULL);
    cp_session_commit(gui->session, distinct);
    gui_wait_analysed(gui);
    time_edits(gui, "10 states, bound 10^18: edit to answer");
}

/* From the whole chain to single columns in the first half of the frames, and back. */
static void zoom_chain(guint frame)
{
    cp_chain_canvas_zoom(CP_CHAIN_CANVAS(canvas), frame < N_FRAMES / 2 ? 1.2 : 1 / 1.2);
    gui_settle();
}

/* The largest chain of the figures' test: 10 lanes, and 20 jumps from each node. */
static void bench_chain(void)
{
    g_autoptr(Gui) gui = gui_open_case("walk-10-fair");
    gui_click_widget(gui_find_label("Chain"));
    canvas = gui_find("chain-canvas");
    GUI_WAIT(cp_chain_canvas_viewer(CP_CHAIN_CANVAS(canvas)) != NULL);
    gui_wait_idle();
    time_frames(gui, "Its chain: the whole", pan_chain);
    time_frames(gui, "Its chain: zooming", zoom_chain);
    cp_chain_canvas_zoom(CP_CHAIN_CANVAS(canvas), 8);
    time_frames(gui, "Its chain: panning, zoomed 8 times", pan_chain);
    cp_chain_canvas_zoom(CP_CHAIN_CANVAS(canvas), 20);
    time_frames(gui, "Its chain: panning, zoomed 160 times", pan_chain);
}

static char *grid_text(guint n_states, guint n_columns)
{
    GString *text = g_string_new("ocmdp 1\nbound 100\nstart s0 at 50\nobjective max top *\n");
    for (guint s = 0; s < n_states; s++)
        g_string_append_printf(text, "state s%u at (%u, %u)\naction s%u go -> 2/5: s%u [+1], 3/5: s%u [-1]\n",
                               s, 200 * (s % n_columns), 200 * (s / n_columns), s,
                               s % n_columns + 1 < n_columns ? s + 1 : s,
                               s + n_columns < n_states ? s + n_columns : s);
    return g_string_free(text, FALSE);
}

static CpPoint grip;

static void drag_state(guint frame)
{
    drawing_move((CpPoint){grip.x + 25.0 * frame, grip.y + 7.0 * frame});
}

static void bench_many_states(void)
{
    g_autofree char *text = grid_text(200, 20);
    g_autoptr(Gui) gui = gui_open_text(text);
    gui_wait_analysed(gui);
    canvas = GTK_WIDGET(drawing_canvas());
    grip = drawing_state("s45")->centre;
    drag_state(0);
    gui_press(1);
    time_frames(gui, "200 states: dragging one", drag_state);
    gui_release(1);
    move_pointer(0);
    gui_press(2);
    time_frames(gui, "200 states: panning", move_pointer);
    gui_release(2);
    gui_key_down("Control_L");
    time_frames(gui, "200 states: zooming", turn_wheel);
    gui_key_up("Control_L");
}

/* The longest spell from the keys until all that they start is on screen. */
static void time_keys(const Gui *gui, const char *name, const char *keys)
{
    start_timing(gui);
    gui_key(keys);
    GUI_WAIT(!cp_session_is_compiling(gui->session));
    GUI_WAIT(gui_peek("stop-layout") == NULL);
    cp_session_stop_analysis(gui->session);
    GUI_WAIT(!drawing_scene()->is_rough);
    gui_settle();
    stop_timing(gui);
    printf("| %s | %.0f ms |\n", name, spells.longest);
    g_array_unref(spells.frames);
}

static Gui *open_large(const char *text)
{
    Gui *gui = gui_open_text(text);
    GUI_WAIT(!drawing_scene()->is_rough);
    cp_session_stop_analysis(gui->session);
    gtk_widget_grab_focus(GTK_WIDGET(drawing_canvas()));
    return gui;
}

static void bench_duplicating(void)
{
    g_autofree char *text = grid_text(2000, 50);
    g_autoptr(Gui) gui = open_large(text);
    gui_key("ctrl+a");
    time_keys(gui, "2,000 states: duplicate", "ctrl+d");
    g_assert_cmpuint(drawing_scene()->n_states, ==, 4000);
    time_keys(gui, "2,000 states: cut", "ctrl+x");
    g_assert_cmpuint(drawing_scene()->n_states, ==, 2000);
    time_keys(gui, "2,000 states: paste", "ctrl+v");
    GUI_WAIT(drawing_scene()->n_states == 4000);
}

static void bench_large_edits(void)
{
    g_autofree char *text = grid_text(5000, 70);
    g_autoptr(Gui) gui = open_large(text);
    time_keys(gui, "5,000 states: select all", "ctrl+a");
    time_keys(gui, "5,000 states: nudge", "Right");
    g_assert_cmpfloat(drawing_state("s0")->centre.x, ==, CP_GRID_STEP);
    time_keys(gui, "5,000 states: mark as targets", "t");
    time_keys(gui, "5,000 states: reset shapes", "r");
    time_keys(gui, "5,000 states: copy", "ctrl+c");
    time_keys(gui, "5,000 states: delete", "Delete");
    g_assert_cmpuint(drawing_scene()->n_states, ==, 0);
    time_keys(gui, "5,000 states: undo that", "ctrl+z");
    time_keys(gui, "5,000 states: open the outline", "F9");
    time_keys(gui, "5,000 states: rename one", "F2 x Return");
    g_assert_nonnull(drawing_state("x"));
    time_keys(gui, "5,000 states: lay out", "ctrl+l");
}

static void bench_many_actions(void)
{
    g_autoptr(GString) text =
        g_string_new("ocmdp 1\nstate s at (0, 0)\nbound 10^4\nstart s at 50\nobjective max top *\n");
    for (guint a = 1; a <= 5000; a++)
        g_string_append_printf(text, "action s a%u -> 2/5: s [+1], 3/5: s [-1]\n", a);
    g_string_append(text, "strategy mine\n  1..: s -> a1\n");
    g_autoptr(Gui) gui = open_large(text->str);
    gtk_widget_grab_focus(gui_find("strip-board"));
    time_keys(gui, "5,000 actions: open a cell", "Return");
    gui_find("choose-a1");
    time_keys(gui, "5,000 actions: search in it", "9");
    time_keys(gui, "5,000 actions: choose one", "Return");
}

static void bench_large_family(void)
{
    g_autoptr(Gui) gui = open_large(
        "ocmdp 2\nconst n = 5\nstate s at (0, 0)\naction s go for i in 1..n -> i/(n+1): s [+1], s [-1]\n"
        "bound 3\nstart s at 1\nquestion q: max reach * when 3\nstrategy mine\n  1..: s -> go(1)\n");
    gtk_widget_grab_focus(gui_find("constant-value-0"));
    gui_type("500000");
    time_keys(gui, "A family grows to 10^6 outcomes", "Return");
    g_assert_cmpuint(cp_session_model(gui->session)->states[0].n_actions, ==, 500000);
    gtk_widget_grab_focus(GTK_WIDGET(drawing_canvas()));
    time_keys(gui, "10^6 outcomes: nudge", "ctrl+a Right");
    time_keys(gui, "10^6 outcomes: undo both", "ctrl+z ctrl+z");
}

/* Opening, every view, and a search. */
static void bench_gallery(void)
{
    static const char *const visits[] = {"Chain",         "Explore",      "Why",          "Long Run",
                                         "Endings",       "Alternatives", "Intervals",    "Sweep",
                                         "One Play",      "Many Plays",   "Curves",       "Model",
                                         "Text (Ctrl+U)", "Synthesise",   "Text (Ctrl+U)"};
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_wait_idle();
    g_auto(GStrv) names =
        g_resources_enumerate_children(CP_RESOURCES "/examples", G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    for (guint i = 0; names[i] != NULL; i++) {
        const char *name = names[i] + strlen("00-");
        start_timing(gui);
        gui_click_widget(gui_find(name));
        gui_wait_analysed(gui);
        const char *slowest = "Opening";
        for (guint k = 0; k < G_N_ELEMENTS(visits); k++) {
            const double before = spells.longest;
            gui_click_widget(gui_find_label(visits[k]));
            slowest = spells.longest > before ? visits[k] : slowest;
        }
        for (const double since = milliseconds(CLOCK_MONOTONIC); milliseconds(CLOCK_MONOTONIC) < since + 500;)
            gui_settle();
        stop_timing(gui);
        printf("| The gallery's %s: %s | %.0f ms |\n", name, slowest, spells.longest);
        g_array_unref(spells.frames);
        g_autoptr(CpDocument) empty = cp_document_new();
        cp_session_open(gui->session, empty, TRUE);
        gui_key("ctrl+w");
    }
    gui_click_widget(gui_find("gambler"));
    gui_wait_idle();
    start_timing(gui);
    gui_key("ctrl+n ctrl+Tab");
    stop_timing(gui);
    printf("| A new tab, and back | %.0f ms |\n", spells.longest);
    g_array_unref(spells.frames);
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/bench/frames/ten-states", bench_ten_states);
    g_test_add_func("/bench/frames/chain", bench_chain);
    g_test_add_func("/bench/frames/many-states", bench_many_states);
    g_test_add_func("/bench/edits/duplicating", bench_duplicating);
    g_test_add_func("/bench/edits/large", bench_large_edits);
    g_test_add_func("/bench/edits/many-actions", bench_many_actions);
    g_test_add_func("/bench/edits/large-family", bench_large_family);
    g_test_add_func("/bench/edits/gallery", bench_gallery);
    return gui_test_run();
}
