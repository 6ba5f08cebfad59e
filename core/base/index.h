#pragma once

#include <glib.h>

/* In place of an index where there is none. */
#define CP_NO_INDEX G_MAXUINT
