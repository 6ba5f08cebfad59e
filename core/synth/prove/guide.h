/* The best of all strategies that keep to a family's actions wherever its cuts may fall. Its value is a limit
 * for the family however long the counter is, and where it differs from every member is where to divide. */
#pragma once

#include "core/synth/class/candidate.h"
#include "core/synth/class/family.h"

/* It never changes, so threads may share it. */
typedef struct {
    CpStanding *standing;
    gboolean was_stopped; /* before it was settled */
} CpGuide;

/* `family` is NULL for all strategies. It takes `seconds` at most, and is then only less tight. */
CpGuide *cp_guide_new(const CpProblem *problem, const CpFamily *family, double seconds);
CpGuide *cp_guide_ref(const CpGuide *guide);
void cp_guide_unref(CpGuide *guide);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpGuide, cp_guide_unref)

/* Whether it is as good a guide for a narrower family. */
gboolean cp_guide_serves(const CpGuide *guide, const CpFamily *family);

/* Whether a pure strategy may pick an action somewhere from `from` to `to`, which is NULL for no end. */
gboolean cp_strategy_picks_within(const CpStrategy *strategy, guint state, guint action, const fmpz_t from,
                                  const fmpz *to);
