/* One edit of any kind that the window can make, with arguments that are now sensible and now not. */
#pragma once

#include "core/model/model.h"

typedef struct {
    const char *kind;
    gboolean keeps_meaning; /* it changes only names or looks */
    CpDocument *document;   /* NULL if it was refused, or there was nothing to make it on */
} RandomEdit;

RandomEdit random_edit(const CpModel *model, GRand *random);
guint random_edit_n_kinds(void);
