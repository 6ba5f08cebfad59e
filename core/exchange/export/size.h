/* The limit on every exported text. */
#pragma once

#include "core/base/control.h"

enum {
    CP_EXPORT_MAX_BYTES = 256 << 20
};

/* FALSE with CP_ERROR_STOPPED, or with CP_ERROR_LIMIT once the text has grown too long. */
gboolean cp_export_may_go_on(const GString *out, const CpControl *control, GError **error);
