#include "ui/widgets/host.h"

G_DEFINE_INTERFACE(CpHost, cp_host, ADW_TYPE_APPLICATION_WINDOW)

static void cp_host_default_init(CpHostInterface *interface)
{
}

CpSession *cp_host_session(CpHost *host)
{
    return CP_HOST_GET_IFACE(host)->session(host);
}

GMenu *cp_host_menu(CpHost *host, CpMenuId menu)
{
    return CP_HOST_GET_IFACE(host)->menu(host, menu);
}

const char *cp_host_path(CpHost *host)
{
    return CP_HOST_GET_IFACE(host)->path(host);
}

const char *cp_host_name(CpHost *host)
{
    return CP_HOST_GET_IFACE(host)->name(host);
}

void cp_host_open_unsaved(CpHost *host, const CpDocument *document, const char *name)
{
    CP_HOST_GET_IFACE(host)->open_unsaved(host, document, name);
}
