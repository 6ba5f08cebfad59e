#include <libintl.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "config.h"
#include "ui/session/job.h"
#include "ui/window/application.h"

/* GLib prints --help and exits by itself. */
static void check_output_at_exit(void)
{
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("counterpoint: cannot write to standard output\n", stderr);
        _exit(EXIT_FAILURE);
    }
}

int main(int argc, char **argv)
{
    atexit(check_output_at_exit);
    signal(SIGXFSZ, SIG_IGN); /* a limit on the size of files must fail the save, not end the program */
    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, CP_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    g_set_application_name("Counterpoint");
    CpApplication *application = cp_application_new();
    const int status = g_application_run(G_APPLICATION(application), argc, argv);
    g_object_unref(application);
    g_settings_sync();

    /* Libraries must not be shut down under a worker that has yet to notice that it was stopped. */
    if (!cp_jobs_drain(2))
        _exit(status);
    return status;
}
