/* Import, Generate and Export in the window. */
#pragma once

#include "ui/widgets/host.h"

/* Adds their menu items, and the actions win.import, win.import-path (a byte string), win.generate and
 * win.export (the name of a subject). */
void cp_exchange_attach(CpHost *host);

/* Whether the file's suffix is one of PRISM's. */
gboolean cp_exchange_is_prism(const char *path);
