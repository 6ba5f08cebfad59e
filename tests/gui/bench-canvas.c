/* The main thread's processor time for each step of a gesture on a model of 200 states: the event, the new
 * scene where there is one, and every frame that follows from it. */
#include <time.h>

#include "tests/gui/drawing.h"
#include "ui/draw/model-layout.h"

enum {
    N_STATES = 200,
    N_STEPS = 40,
};

static double thread_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

/* Each state has a branch and an arrow, to states up to `reach` further on. */
static char *large_model(int reach)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    GString *text = g_string_new("ocmdp 1\nstart s0 at 5\nobjective max terminate *\n");
    for (int i = 0; i < N_STATES; i++) {
        int to[3];
        for (int k = 0; k < 3; k++)
            to[k] = (i + g_rand_int_range(random, 0, reach + 1)) % N_STATES;
        g_string_append_printf(
            text, "state s%d\naction s%d a [+1] -> 1/3: s%d, 2/3: s%d\naction s%d b [-1] -> s%d\n", i, i,
            to[0], to[1], i, to[2]);
    }
    return g_string_free(text, FALSE);
}

/* A frame is charged with all that the thread did since the frame before. */
static void on_painted(GArray *marks)
{
    const double now = thread_milliseconds();
    g_array_append_val(marks, now);
}

static int compare_doubles(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

typedef enum {
    POINT,
    DRAG,
    PAN,
    ZOOM,
} Gesture;

/* Reports the costliest frame of each step. */
static void measure(Gesture gesture, const char *name)
{
    GtkWidget *canvas = GTK_WIDGET(drawing_canvas());
    const CpPoint at =
        cp_viewport_to_screen(cp_canvas_viewport(drawing_canvas()), drawing_state("s100")->centre);
    const int button = gesture == DRAG ? 1 : gesture == PAN ? 2 : 0;
    g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(double));
    double costs[N_STEPS] = {0};
    gui_move(canvas, at.x, at.y);
    if (button)
        gui_press(button);
    const gulong handler = g_signal_connect_swapped(gtk_widget_get_frame_clock(canvas), "after-paint",
                                                    G_CALLBACK(on_painted), marks);
    for (int step = 0; step < N_STEPS; step++) {
        on_painted(g_array_set_size(marks, 0));
        if (gesture == ZOOM)
            cp_canvas_zoom(drawing_canvas(), step % 4 < 2 ? 1.15 : 1 / 1.15);
        gui_move(canvas, at.x + 12 * (step % 10), at.y + 7 * (step % 7));
        for (guint i = 1; i < marks->len; i++)
            costs[step] =
                MAX(costs[step], g_array_index(marks, double, i) - g_array_index(marks, double, i - 1));
    }
    g_signal_handler_disconnect(gtk_widget_get_frame_clock(canvas), handler);
    gui_key("Escape");
    if (button)
        gui_release(button);
    qsort(costs, N_STEPS, sizeof *costs, compare_doubles);
    g_print("#   %-5s median %5.1f ms, worst %5.1f ms\n", name, costs[N_STEPS / 2], costs[N_STEPS - 1]);
}

static void bench_frames(gconstpointer reach)
{
    g_autofree char *text = large_model(GPOINTER_TO_INT(reach));
    g_autoptr(CpModel) model = fixture_model(text);
    const double before = thread_milliseconds();
    g_autoptr(CpDocument) placed = cp_layout(model, CP_LAYOUT_AFRESH, NULL);
    const double laid_out = thread_milliseconds();
    for (int i = 0; i < N_STEPS; i++)
        cp_scene_unref(cp_scene_new(placed, model, TRUE));
    g_print("# layout %.0f ms, scene %.1f ms\n", laid_out - before,
            (thread_milliseconds() - laid_out) / N_STEPS);

    g_autoptr(Gui) gui = gui_open_text(text);
    for (int is_near = 0; is_near < 2; is_near++) {
        CpCanvas *canvas = drawing_canvas();
        g_print("# %s\n", is_near ? "at actual size" : "all in view");
        if (is_near)
            cp_canvas_zoom(canvas, 1 / cp_canvas_viewport(canvas)->scale);
        cp_canvas_reveal(canvas, CP_PART(drawing_state("s100")->line));
        measure(POINT, "point");
        gui_screenshot(gui, is_near ? "bench-near" : "bench-whole");
        measure(DRAG, "drag");
        measure(PAN, "pan");
        measure(ZOOM, "zoom");
    }
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_data_func("/canvas/tangled", GINT_TO_POINTER(N_STATES), bench_frames);
    g_test_add_data_func("/canvas/banded", GINT_TO_POINTER(6), bench_frames);
    return gui_test_run();
}
