/* Which properties become questions. Each that does not gets a warning with the reason. */
#pragma once

#include "core/exchange/prism/language/query.h"

typedef struct {
    GPtrArray *queries;
    const CpPrismQuery *asked; /* NULL if there are none */
    gboolean is_demanded;      /* the import fails rather than leave it out */
} CpPrismSelection;

/* `demanded` is one of the properties, or NULL. */
void cp_prism_select(CpPrismSelection *selection, CpPrismContext *context, CpPrismProgram *program,
                     const GPtrArray *properties, const CpPrismProperty *demanded, const char *counter);

/* Where the context's failure is that of a query which may be left out, does so and returns TRUE. */
gboolean cp_prism_selection_recover(CpPrismSelection *selection, CpPrismContext *context);

/* The property of this name or number; else the context fails. */
const CpPrismProperty *cp_prism_find_property(CpPrismContext *context, const GPtrArray *properties,
                                              const char *name);

/* Warns of the rewards and the variables that the document lacks. */
void cp_prism_note_omissions(const CpPrismSelection *selection, CpPrismContext *context,
                             const CpPrismProgram *program);
