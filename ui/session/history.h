/* The documents to which undo and redo lead, and which of them is saved. */
#pragma once

#include "core/document/document.h"

typedef struct CpHistory CpHistory;

CpHistory *cp_history_new(const CpDocument *document, gboolean is_saved);
void cp_history_free(CpHistory *history);

const CpDocument *cp_history_present(const CpHistory *history);

/* Drops what could be redone. Pushes in a row with the same `gesture`, unless NULL, make one step. */
void cp_history_push(CpHistory *history, const CpDocument *document, const char *gesture);
/* Replaces the present document. Saved work stays saved. */
void cp_history_amend(CpHistory *history, const CpDocument *document);

/* A step of -1 is undo, and of 1 redo. */
gboolean cp_history_can_step(const CpHistory *history, int step);
void cp_history_step(CpHistory *history, int step);

gboolean cp_history_is_dirty(const CpHistory *history);
void cp_history_mark_saved(CpHistory *history, const CpDocument *document);
