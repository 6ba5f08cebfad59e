/* How an explored PRISM program fits into a document: where its counter's range lies, and what its property
 * becomes.
 *
 * A document's play ends at 0 and at the bound, while a PRISM run goes on at the ends of a range. So an end
 * of the range is put on 0 or the bound only where every run that gets there is settled, and otherwise one
 * value further in. */
#pragma once

#include "core/exchange/prism/space.h"

typedef struct {
    fmpz *offset; /* the PRISM variable is the document's counter plus this */
    fmpz *bound;  /* NULL for none */
    CpObjective objective;
    gboolean *is_target; /* by state */
    gboolean needs_goal; /* one more state, to which the targets of only some counter values lead */
    CpDirection direction;
    const fmpq *threshold; /* may be NULL */
} CpPrismFrame;

/* FALSE if the context fails. */
gboolean cp_prism_frame(CpPrismFrame *frame, const CpPrismSpace *space);

/* A document's counter stops at 0 and at the bound by itself. So a step that min or max cuts short there gets
 * its full width back, and needs no guard of its own. */
void cp_prism_overshoot(const CpPrismSpace *space, const CpPrismFrame *frame);

/* The document's text. `note` ends with NULL; `title` may be NULL. */
char *cp_prism_write(const CpPrismSpace *space, const CpPrismFrame *frame, const char *title,
                     const char *const *note);
