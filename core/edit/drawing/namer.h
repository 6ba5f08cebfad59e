/* Hands out names that are not in use, each in constant time however many there are. */
#pragma once

#include <glib.h>

typedef struct CpNamer CpNamer;

CpNamer *cp_namer_new(void);
void cp_namer_free(CpNamer *namer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpNamer, cp_namer_free)

void cp_namer_reserve(CpNamer *namer, const char *name);
gboolean cp_namer_has(const CpNamer *namer, const char *name);
/* `wish` if it is free, else the same with another number at its end. It is in use from then on, and lasts
 * as long as the namer. */
const char *cp_namer_take(CpNamer *namer, const char *wish);
