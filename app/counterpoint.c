#include <unistd.h>

#include "ui/session/job.h"
#include "ui/window/application.h"

int main(int argc, char **argv)
{
    g_set_application_name("Counterpoint");
    CpApplication *application = cp_application_new();
    const int status = g_application_run(G_APPLICATION(application), argc, argv);
    g_object_unref(application);

    /* Libraries must not be shut down under a worker that has yet to notice that it was stopped. */
    if (!cp_jobs_drain(2))
        _exit(status);
    return status;
}
