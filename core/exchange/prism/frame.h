/* How an explored PRISM program fits into a document: where its counter's range lies, and what its properties
 * become.
 *
 * A PRISM run goes on at the ends of a range, so a play may end there only where every run that gets there is
 * settled. Otherwise it stays; or, so that a lone F or U is one of the paper's objectives and has its
 * formulae, the end lies one value further in. */
#pragma once

#include "core/exchange/prism/import.h"
#include "core/exchange/prism/space/space.h"

/* Several starts get a state of their own, whose one step picks among them and earns nothing. */
typedef struct {
    CpDirection direction;
    CpComparison comparison;
    const CpPrismConfiguration *starts;
    guint n_starts;
    gboolean draws; /* evenly among them; otherwise the strategy chooses */
} CpPrismSense;

typedef struct {
    fmpz *offset; /* the PRISM variable is the document's counter plus this */
    fmpz *bound;  /* NULL for none */
    gboolean floor_stays, bound_stays;
    CpPrismSense *senses; /* by query */

    gboolean has_objective; /* in place of questions; only then do the next three count */
    CpObjective objective;
    gboolean *is_target; /* by state */
    gboolean needs_goal; /* one more state, to which the targets of only some counter values lead */
} CpPrismFrame;

/* FALSE if the context fails. */
gboolean cp_prism_frame(CpPrismFrame *frame, CpPrismSpace *space, const CpPrismQuery *asked);

/* In senses.c. `is_choice_open` tells whether a run meets a choice. */
CpPrismSense *cp_prism_find_senses(CpPrismSpace *space, const CpPrismQuery *asked, gboolean is_choice_open);

/* A document's counter stops at 0 and at the bound by itself. So a step that min or max cuts short there gets
 * its full width back, and needs no guard of its own. */
void cp_prism_overshoot(const CpPrismSpace *space, const CpPrismFrame *frame);

/* The document's text. `asked` is NULL only if there is no query. */
char *cp_prism_write(const CpPrismSpace *space, const CpPrismFrame *frame, const CpPrismQuery *asked,
                     const CpPrismOptions *options);
