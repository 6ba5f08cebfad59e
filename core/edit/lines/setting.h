/* Settings kept in lines of the form `view TOPIC KEY VALUE`. */
#pragma once

#include "core/document/document.h"

/* The VALUE of the first such line, which lasts as long as the document; NULL where there is none. */
const char *cp_setting(const CpDocument *document, const char *topic, const char *key);

/* A NULL value removes the setting. */
CpDocument *cp_edit_set_setting(const CpDocument *document, const char *topic, const char *key,
                                const char *value, GError **error);
