/* Within an end component some best policy for an average has one closed class, and only such are tried. */
#pragma once

#include "core/mdp/finite/bellman.h"

/* Keeps one closed class of the policy and leads every row to it. It prefers a class with a row that
 * `is_changed` marks (it may be NULL), since an improvement makes such a class better. Returns a row of the
 * class, which is `anchor` if that will do. */
guint cp_unichain_enforce(guint *policy, const CpBellman *bellman, const guint8 *is_changed, guint anchor);

/* Marks the rows that the policy reaches from one. */
guint8 *cp_unichain_reached(const CpBellman *bellman, const guint *policy, guint from);
