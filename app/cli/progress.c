#include "app/cli/progress.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    QUIET_MICROSECONDS = 500000,
    REDRAW_MICROSECONDS = 100000,
    USUAL_COLUMNS = 80,
};

static struct {
    GMutex mutex;
    gboolean is_enabled, is_shown;
    gint64 start, next_draw;
    const char *stage;
    double fraction;
    char detail[200];
} line;

void cp_progress_start(void)
{
    line.is_enabled = isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
    line.start = g_get_monotonic_time();
    line.next_draw = line.start + QUIET_MICROSECONDS;
}

static void draw(void)
{
    const gint64 now = g_get_monotonic_time();
    if (!line.is_enabled || now < line.next_draw)
        return;
    line.next_draw = now + REDRAW_MICROSECONDS;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%.1f s  %s", (double)(now - line.start) / G_USEC_PER_SEC, line.detail);
    if (line.stage != NULL)
        g_string_append_printf(text, "%s%s", line.detail[0] != '\0' ? "  " : "", line.stage);
    if (line.stage != NULL && line.fraction >= 0)
        g_string_append_printf(text, " %.0f%%", 100 * line.fraction);

    /* A line that wraps could not be taken back. */
    struct winsize size = {0};
    const glong columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : USUAL_COLUMNS;
    g_autofree char *fitted = g_utf8_substring(text->str, 0, MIN(g_utf8_strlen(text->str, -1), columns - 1));
    fprintf(stderr, "\r%s\033[K", fitted);
    line.is_shown = TRUE;
}

void cp_progress_stage(const char *stage, double fraction, gpointer unused)
{
    g_mutex_lock(&line.mutex);
    line.stage = stage;
    line.fraction = fraction;
    draw();
    g_mutex_unlock(&line.mutex);
}

void cp_progress_detail(const char *detail)
{
    g_mutex_lock(&line.mutex);
    g_strlcpy(line.detail, detail, sizeof line.detail);
    draw();
    g_mutex_unlock(&line.mutex);
}

void cp_progress_clear(void)
{
    g_mutex_lock(&line.mutex);
    if (line.is_shown)
        fputs("\r\033[K", stderr);
    line.is_shown = FALSE;
    g_mutex_unlock(&line.mutex);
}
