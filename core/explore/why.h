/* Why the best strategy chooses as it does, against the counter. */
#pragma once

#include "core/explore/sample.h"
#include "core/model/model.h"

typedef enum {
    CP_WHY_ACTIONS, /* the value of taking each action once and then playing best; a cut is where two cross */
    CP_WHY_SHORTFALLS,  /* by how much each falls short of the best */
    CP_WHY_BEST_VALUE,  /* the optimum from every start */
    CP_WHY_BEST_CHOICE, /* the actions that attain it, each by its index in its family or else its place from
                           1 */
} CpWhyView;

#define CP_SERIES_OPTIMUM "best"
#define CP_SERIES_TIED "as good"
enum {
    CP_WHY_MOST_ACTIONS = 6 /* with more, those that are best most often get a series */
};

typedef struct {
    guint state;
    CpWhyView view;
    gboolean is_logarithmic;
    double seconds; /* for finding the best strategy; 0 for no limit */
    const char *z3_helper;
} CpWhy;

/* The family that all the state's actions belong to, or NULL. */
const char *cp_state_family(const CpState *state);

/* Takes a sound model. A sample that is not proved to be the optimum's `is_unfinished`. One step does not
 * move an average, so there the first two views give what one use of an action loses in total, which is an
 * estimate. */
gboolean cp_explore_why(const CpModel *model, const CpQuestion *question, const CpWhy *why,
                        const CpSink *sink, GError **error);
