/* Frame times of the Chain view for 10 states and a bound of 10^18: the main thread's CPU time from a change
 * to the frame that shows it, with the cairo renderer. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "tests/gui/harness.h"
#include "ui/chain/canvas.h"

enum {
    N_FRAMES = 100,
    PAN_STEP = 23,
};

static double thread_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void pan(GtkWidget *canvas)
{
    GtkAdjustment *adjustment = gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(canvas));
    gtk_adjustment_set_value(adjustment, gtk_adjustment_get_value(adjustment) + PAN_STEP);
    gtk_widget_queue_draw(canvas);
}

static void zoom(GtkWidget *canvas)
{
    cp_chain_canvas_zoom(CP_CHAIN_CANVAS(canvas), 1.05);
}

static void note_paint(gboolean *is_painted)
{
    *is_painted = TRUE;
}

static void measure(const char *name, GtkWidget *canvas, void (*change)(GtkWidget *))
{
    double times[N_FRAMES];
    gboolean is_painted = FALSE;
    GdkFrameClock *clock = gtk_widget_get_frame_clock(canvas);
    const gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_paint), &is_painted);
    for (guint frame = 0; frame < N_FRAMES; frame++) {
        const double start = thread_milliseconds();
        change(canvas);
        is_painted = FALSE;
        while (!is_painted)
            g_main_context_iteration(NULL, TRUE);
        times[frame] = thread_milliseconds() - start;
    }
    g_signal_handler_disconnect(clock, handler);
    qsort(times, N_FRAMES, sizeof(double), compare_doubles);
    printf("# %-28s median %5.1f ms, 95th percentile %5.1f ms\n", name, times[N_FRAMES / 2],
           times[N_FRAMES * 95 / 100]);
}

static void bench_frames(void)
{
    g_autoptr(Gui) gui = gui_open_case("walk-10-fair");
    gui_click_widget(gui_find_label("Chain"));
    GtkWidget *canvas = gui_find("chain-canvas");
    GUI_WAIT(cp_chain_canvas_viewer(CP_CHAIN_CANVAS(canvas)) != NULL);
    gui_wait_analysed(gui);
    measure("the whole chain", canvas, pan);
    cp_chain_canvas_zoom(CP_CHAIN_CANVAS(canvas), 8);
    measure("panning over ribbons", canvas, pan);
    cp_chain_canvas_zoom(CP_CHAIN_CANVAS(canvas), 20);
    measure("panning over nodes", canvas, pan);
    cp_chain_canvas_zoom(CP_CHAIN_CANVAS(canvas), 0);
    measure("zooming in", canvas, zoom);
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/bench/chain-frames", bench_frames);
    return gui_test_run();
}
