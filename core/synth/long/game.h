/* A model and a question as one problem: maximise the sum of the earnings plus the payoff of the end. The
 * counter is cut into zones, within each of which the same moves are offered.
 *
 * With a period p, a level stands for p counter values and state q * p + r for state q at the r-th of them.
 */
#pragma once

#include "core/base/control.h"
#include "core/model/model.h"
#include "core/synth/long/real.h"

enum {
    CP_LONG_TERMS = CP_MAX_REWARD_DEGREE + 1,
    /* What a total's payoff `unit` is worth, 2^(2^116), stands for infinity; so does all past 2^(2^114). */
    CP_LONG_UNIT_BITS = 116,
    CP_LONG_INFINITE_BITS = 114,
};

typedef enum {
    CP_LONG_ZERO,
    CP_LONG_UNIT,
    CP_LONG_N_ENDS,
} CpLongEnd;

typedef enum {
    CP_LONG_STEP,  /* to the state `target`, `shift` levels up */
    CP_LONG_RESET, /* to the game's resets[target] */
    CP_LONG_END,   /* to the CpLongEnd `target` */
} CpLongEdgeKind;

typedef struct {
    CpLongEdgeKind kind;
    guint target;
    int shift;
    fmpq_t weight;
    CpReal rounded;
} CpLongEdge;

/* Its weights sum to 1: a discount is an edge to the end CP_LONG_ZERO. */
typedef struct {
    guint action; /* of the model's state, or CP_NO_INDEX */
    guint n_edges;
    CpLongEdge *edges;
    fmpq_poly_t earning; /* in the level */
    fmpq_t duration;
    CpReal rounded_earning[CP_LONG_TERMS], rounded_duration;
} CpLongMove;

/* State q has the moves from first[q] up to first[q + 1], and at least one. */
typedef struct {
    guint *first;
    CpLongMove *moves;
    guint n_moves;
} CpLongMenu;

typedef struct {
    CpWide from, end; /* `end` is past its last level */
    const CpLongMenu *menu;
} CpLongZone;

typedef struct {
    guint state;
    CpWide level;
} CpLongPlace;

typedef struct {
    guint period;
    /* With no bound: the last zone, the tail, begins at 2^far_bits times the model's largest number. It has
     * no end, but the search cuts it off after 2^tail_bits levels. */
    int far_bits, tail_bits;
    /* NULL, or for an average a positive price: each step also earns that much for each unit by which it
     * raises the counter. The counter is never negative, so no strategy's average is the lower for it. */
    const fmpq *price;
} CpLongShape;

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    CpLongShape shape;
    int sense; /* the question's value times this is what is maximised */
    guint n_states, n_zones, n_resets, n_terms;
    CpLongZone *zones;
    CpLongPlace *resets; /* each at the first level of a zone */
    CpLongPlace start;
    gboolean has_tail;
    CpWide last_cut; /* the highest level that the model or the question names */
    CpReal payoffs[CP_LONG_N_ENDS];
    CpLongEnd never;    /* whose payoff a play earns by never ending */
    guint8 *is_in_play; /* by state: whether the start may lead to it */

    /* Plays cross between two levels in phases: a state, and how many more levels they will pass. First come
     * those that go down. */
    guint n_down, n_phases, *first_down, *first_up;
    int max_fall, max_rise;
    GPtrArray *menus;
} CpLongGame;

/* NULL, with CP_ERROR_LIMIT or CP_ERROR_STOPPED. */
CpLongGame *cp_long_game_new(const CpModel *model, const CpQuestion *question, const CpLongShape *shape,
                             const CpControl *control, GError **error);
void cp_long_game_free(CpLongGame *game);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpLongGame, cp_long_game_free)

const CpLongZone *cp_long_zone_at(const CpLongGame *game, CpWide level);

static inline const CpLongZone *cp_long_last_zone(const CpLongGame *game)
{
    return &game->zones[game->n_zones - 1];
}

static inline gboolean cp_long_is_tail(const CpLongGame *game, const CpLongZone *zone)
{
    return game->has_tail && zone == cp_long_last_zone(game);
}

/* The phase in which a step that changes the level leaves it. */
static inline guint cp_long_phase(const CpLongGame *game, guint target, int shift)
{
    return shift < 0 ? game->first_down[target] - shift - 1 : game->first_up[target] + shift - 1;
}

static inline gboolean cp_long_is_infinite(const CpReal *x)
{
    return x->sign != 0 && x->exponent > cp_wide_power(CP_LONG_INFINITE_BITS);
}

/* Less than any chance that a game holds: the mark of a value that is really 0. */
static inline gboolean cp_long_is_negligible(const CpReal *x)
{
    return x->sign == 0 || x->exponent < -cp_wide_power(CP_LONG_INFINITE_BITS);
}
