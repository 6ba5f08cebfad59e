/* Windows of the counter as a finite MDP, with a node for each configuration. */
#pragma once

#include "core/mdp/finite/solve.h"
#include "core/model/model.h"

typedef struct {
    fmpz_t from;
    guint length;
} CpWindow;

/* For a landing outside every window. By moving it into one, it shortens the model. */
typedef void (*CpFoldFunc)(guint *state, fmpz_t counter, gpointer user_data);

typedef struct {
    const CpWindow *windows; /* rising and disjoint; they may hold 0 and the bound */
    guint n_windows;
    CpFoldFunc fold; /* may be NULL */
    gpointer fold_data;
    const guint8 *is_listed; /* NULL, or of each node: those not marked are ends, which nothing may lead to */
} CpListingPlan;

typedef struct {
    guint state;
    fmpz_t counter;
} CpConfiguration;

typedef struct {
    const CpModel *model;
    /* Node level * n_states + state, where levels count through the windows. A choice's label is its action,
     * or CP_NO_INDEX for staying for want of one. */
    CpFinite *finite;
    CpFiniteGoal goal; /* with the question's measure and sense; the accuracy is for the caller to set */
    guint n_windows, n_levels, n_inside;
    CpWindow *windows;
    /* The CpConfiguration of node n_inside + i. These are ends, whose payoffs the caller sets, unless the
     * question or the end of the play settles them. */
    GArray *outside;
} CpListing;

/* It borrows the model. NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpListing *cp_listing_new(const CpModel *model, const CpQuestion *question, const CpListingPlan *plan,
                          const CpControl *control, GError **error);
void cp_listing_free(CpListing *listing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpListing, cp_listing_free)

/* CP_NO_INDEX outside the windows. */
guint cp_listing_node(const CpListing *listing, guint state, const fmpz_t counter);

/* The choice of each node under a pure strategy; CP_NO_INDEX at the ends, and where it names none on offer.
 */
guint *cp_listing_policy(const CpListing *listing, const CpStrategy *strategy);
