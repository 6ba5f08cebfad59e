#include "core/base/memory.h"

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

/* Infinite where the file is missing or says "max". */
static double read_limit(const char *path)
{
    g_autofree char *text = NULL;
    const double limit = g_file_get_contents(path, &text, NULL, NULL) ? g_ascii_strtod(text, NULL) : 0;
    return limit > 0 ? limit : INFINITY;
}

static double find_budget(void)
{
    const char *chosen = g_getenv("COUNTERPOINT_MEMORY");
    if (chosen != NULL && g_ascii_strtod(chosen, NULL) >= 1)
        return fmin(g_ascii_strtod(chosen, NULL), 0x1p40) * 0x1p20;
    double allowed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    allowed = fmin(allowed, read_limit("/sys/fs/cgroup/memory.max"));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        allowed = fmin(allowed, (double)limit.rlim_cur);
    /* The rest is for scratch space, a second computation, and other programs. */
    return fmax(allowed / 3, 0x1p26);
}

double cp_memory_budget(void)
{
    static gsize budget;
    if (g_once_init_enter(&budget))
        g_once_init_leave(&budget, (gsize)find_budget());
    return (double)budget;
}
