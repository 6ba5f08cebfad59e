#include "core/base/error.h"

G_DEFINE_QUARK(counterpoint_error, cp_error)
