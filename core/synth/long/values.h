/* The values of a policy at every level.
 *
 * What matters may be the difference between two values that agree to 10^17 digits. So a value is kept as an
 * offset from a hub: one of the fixed values, or a place to which plays return very many times. */
#pragma once

#include "core/synth/long/policy.h"

typedef struct {
    CpReal offset;
    CpReal size; /* of the terms that made the offset, and so of its rounding errors */
    guint hub;
} CpLongValue;

typedef struct {
    CpLongPlace place;
    gboolean is_well; /* plays return to it more often than a walk with no drift would */
} CpLongHub;

typedef struct {
    CpLongBlocks *blocks;
    GArray *policy;
    const CpLongBlock **interval_blocks;
    guint n_hubs; /* the fixed values come first */
    CpLongHub *hubs;
    CpReal *gaps; /* [a * n_hubs + b]: the value of hub a less that of b */
    CpReal *gap_sizes;
    CpLongValue *seams; /* the phases below each interval and above the last; then `exits` */
    CpLongValue *exits; /* the resets and the fixed values */
} CpLongValues;

/* NULL if stopped or too large, or if the bonus grows without end. Then `trouble` is where; its state may be
 * CP_NO_INDEX.
 *
 * A play that passes the tail's last level goes round a copy of the tail for ever, as on a ring. With a
 * bonus, it ends at its anchor. */
CpLongValues *cp_long_values_new(CpLongBlocks *blocks, const GArray *policy, CpLongPlace *trouble,
                                 const CpControl *control);
void cp_long_values_free(CpLongValues *values);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpLongValues, cp_long_values_free)

typedef struct {
    const CpReal *weight;
    const CpLongValue *value;
} CpLongTerm;

/* An earning plus a mean of values. */
void cp_long_values_mix(CpLongValue *mean, const CpLongValues *values, const CpReal *earning,
                        const CpLongTerm *terms, guint n_terms);
/* A value less that of a hub. With CP_LONG_ZERO, the value itself. */
CpReal cp_long_values_above(const CpLongValues *values, const CpLongValue *value, guint hub);
