#include "core/exchange/export/size.h"

#include "core/base/error.h"

gboolean cp_export_may_go_on(const GString *out, const CpControl *control, GError **error)
{
    if (out->len <= CP_EXPORT_MAX_BYTES)
        return cp_control_check(control, error);
    g_set_error(error, CP_ERROR, CP_ERROR_LIMIT, "the file would be larger than %d MiB, the limit on exports",
                CP_EXPORT_MAX_BYTES >> 20);
    return FALSE;
}
