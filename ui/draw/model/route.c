/* Gives each arrow a way. What the user has shaped is kept; the rest is done one at a time, each taking the
 * cheapest of a few candidates among what is drawn already. */
#include <math.h>

#include "ui/draw/model/scene-private.h"

#define FAN 48.0         /* between the middles of parallel arrows */
#define BEND_COST 0.9    /* of each unit by which an arrow leaves its natural way */
#define LOOP_SPREAD 0.45 /* radians to either side */

typedef struct {
    CpScene *scene;
    CpClutter *clutter;
    const CpPoint *traffic; /* for each state, the sum of the directions to those that it has arrows with */
} Router;

static CpPoint leg_origin(const CpScene *scene, const CpSceneAction *action)
{
    return cp_form_has_stem(action->form) ? action->dot : scene->states[action->source].centre;
}

CpCurve cp_scene_leg(const CpScene *scene, const CpSceneAction *action, guint outcome, double bend)
{
    const CpSceneState *target = &scene->states[action->outcomes[outcome].target];
    const CpCurve whole = cp_curve_bent(leg_origin(scene, action), target->centre, bend);
    return cp_curve_trim(&whole, cp_form_has_stem(action->form) ? 0 : scene->states[action->source].radius,
                         target->radius + 1);
}

CpCurve cp_scene_stem(const CpScene *scene, const CpSceneAction *action)
{
    const CpCurve whole = cp_curve_line(scene->states[action->source].centre, action->dot);
    return cp_curve_trim(&whole, scene->states[action->source].radius, 0);
}

/* Tries bends ever further from the natural one, first on the outside. */
static double find_bend(const Router *router, const CpSceneAction *action, guint index, double natural)
{
    const CpScene *scene = router->scene;
    const double length =
        cp_point_distance(leg_origin(scene, action), scene->states[action->outcomes[index].target].centre);
    const double step = copysign(CLAMP(0.1 * length, 26, 60), natural);
    double best = natural, best_cost = INFINITY;
    for (int i = 1; i < 10; i++) {
        const int rank = i / 2;
        const double change = (i % 2 ? -step : step) * rank;
        const double detour = rank == 0 ? 0 : 12 + BEND_COST * fabs(change) + i;
        if (detour >= best_cost)
            break;
        const CpCurve curve = cp_scene_leg(scene, action, index, natural + change);
        const double cost = detour + cp_clutter_curve_cost(router->clutter, &curve, best_cost - detour);
        if (cost < best_cost) {
            best = natural + change;
            best_cost = cost;
        }
    }
    return best;
}

static void route_outcome(const Router *router, CpSceneAction *action, guint index, double natural)
{
    const double given = cp_look_bend(action->look, index);
    CpSceneOutcome *outcome = &action->outcomes[index];
    outcome->bend = isnan(given) ? find_bend(router, action, index, natural) : given;
    outcome->curve = cp_scene_leg(router->scene, action, index, outcome->bend);
    cp_clutter_add_curve(router->clutter, &outcome->curve);
}

static guint64 pair_of(const CpSceneAction *arrow)
{
    const guint a = arrow->source, b = arrow->outcomes[0].target;
    return (guint64)MIN(a, b) << 32 | MAX(a, b);
}

static int compare_arrows(gconstpointer first, gconstpointer second)
{
    const CpSceneAction *a = *(CpSceneAction *const *)first, *b = *(CpSceneAction *const *)second;
    if (pair_of(a) != pair_of(b))
        return pair_of(a) < pair_of(b) ? -1 : 1;
    return (a->source > b->source) - (a->source < b->source);
}

/* The arrows between two states fan out about the straight way, each direction on its own left. */
static void route_arrows(const Router *router)
{
    CpScene *scene = router->scene;
    g_autoptr(GPtrArray) arrows = g_ptr_array_new();
    for (guint i = 0; i < scene->n_actions; i++)
        if (scene->actions[i].form == CP_FORM_ARROW)
            g_ptr_array_add(arrows, &scene->actions[i]);
    g_ptr_array_sort(arrows, compare_arrows);

    for (guint i = 0, first = 0, end = 0; i < arrows->len; i++) {
        CpSceneAction *arrow = arrows->pdata[i];
        if (i == end)
            for (first = i; end < arrows->len && pair_of(arrows->pdata[end]) == pair_of(arrow);)
                end++;
        const double bend = FAN * ((end - first - 1) / 2.0 - (i - first));
        route_outcome(router, arrow, 0, arrow->source < arrow->outcomes[0].target ? bend : -bend);
        arrow->dot = cp_curve_point(&arrow->outcomes[0].curve, 0.5);
    }
}

/* The mean of the other states that an action leads to. FALSE, with its own, if there are none. */
static gboolean find_heading(const CpScene *scene, const CpSceneAction *action, CpPoint *heading)
{
    guint count = 0;
    *heading = scene->states[action->source].centre;
    for (guint i = 0; i < action->n_outcomes; i++)
        if (action->outcomes[i].target != action->source)
            *heading =
                cp_point_mix(*heading, scene->states[action->outcomes[i].target].centre, 1.0 / ++count);
    return count > 0;
}

/* Lines that leave a dot at a narrow angle are hard to tell apart. */
static double narrowness(CpPoint dot, CpPoint a, CpPoint b)
{
    return 900 * fmax(cp_point_dot(cp_point_direction(dot, a), cp_point_direction(dot, b)) - 0.85, 0);
}

static double line_cost(const Router *router, CpPoint dot, const CpSceneState *state, double enough)
{
    const CpPoint rim =
        cp_point_step(state->centre, cp_point_direction(state->centre, dot), state->radius + 14);
    const CpCurve line = {dot, cp_point_mix(dot, rim, 1.0 / 3), cp_point_mix(dot, rim, 2.0 / 3), rim};
    return cp_clutter_curve_cost(router->clutter, &line, enough);
}

typedef struct {
    CpPoint dot;
    double cost;
} DotChoice;

static void try_dot(const Router *router, const CpSceneAction *action, CpPoint dot, double cost,
                    DotChoice *best)
{
    enum {
        MAX_WEIGHED = 8
    };
    const CpSceneState *states = router->scene->states, *source = &states[action->source];
    const guint n_outcomes = MIN(action->n_outcomes, MAX_WEIGHED);
    const double stem = cp_point_distance(source->centre, dot);
    cost += 0.3 * stem + 4 * fmax(source->radius + 62 - stem, 0);
    gboolean returns = FALSE;
    for (guint i = 0; i < n_outcomes && cost < best->cost; i++) {
        const CpSceneState *target = &states[action->outcomes[i].target];
        returns |= target == source;
        if (target == source)
            continue;
        const double leg = cp_point_distance(dot, target->centre);
        cost += 0.2 * leg + 4 * fmax(target->radius + 50 - leg, 0) +
                narrowness(dot, source->centre, target->centre);
        for (guint k = 0; k < i; k++)
            if (action->outcomes[k].target != action->outcomes[i].target)
                cost += narrowness(dot, states[action->outcomes[k].target].centre, target->centre) / 3;
    }
    if (cost < best->cost)
        cost += fmin(cp_clutter_box_cost(router->clutter, cp_rect_around(dot, 26, 26), 600), 600);
    if (cost < best->cost)
        cost += 1.5 * line_cost(router, dot, source, best->cost - cost);
    for (guint i = 0; i < n_outcomes && cost < best->cost; i++)
        if (action->outcomes[i].target != action->source)
            cost += 0.6 * line_cost(router, dot, &states[action->outcomes[i].target], best->cost - cost);
    /* An arrow back to the state needs room beside the stem. */
    for (int side = -1; returns && side <= 1 && cost < best->cost; side += 2) {
        const CpCurve back = cp_curve_bent(dot, source->centre, side * 36);
        const CpCurve outside = cp_curve_part(&back, 0, 0.6);
        cost += 0.5 * cp_clutter_curve_cost(router->clutter, &outside, best->cost - cost);
    }
    if (cost < best->cost)
        *best = (DotChoice){dot, cost};
}

/* Directions about a state in order of liking, in sixteenths of a turn: up, down, right, left, between. */
static const int compass[] = {12, 4, 0, 8, 14, 10, 2, 6, 13, 11, 3, 5, 15, 1, 9, 7};

static CpPoint find_dot(const Router *router, const CpSceneAction *action)
{
    static const double shares[] = {0.5, 0.38, 0.62}, sides[] = {0, 45, -45, 85, -85};
    const CpSceneState *source = &router->scene->states[action->source];
    DotChoice best = {source->centre, INFINITY};
    CpPoint heading;
    const gboolean leaves = find_heading(router->scene, action, &heading);
    const CpPoint left = cp_point_left(cp_point_direction(source->centre, heading));
    for (guint i = 0; leaves && i < G_N_ELEMENTS(sides); i++)
        for (guint k = 0; k < G_N_ELEMENTS(shares); k++)
            try_dot(router, action,
                    cp_point_step(cp_point_mix(source->centre, heading, shares[k]), left, sides[i]),
                    4.0 * i + 12.0 * k, &best);

    const double reach = source->radius + (leaves ? 75 : 100 + 10.0 * MIN(action->n_outcomes, 8));
    for (guint ring = 0; ring < (leaves ? 1 : 2); ring++) {
        for (guint i = 0; i < G_N_ELEMENTS(compass); i++) {
            /* A table is wide, so it goes beside its state. */
            const int sixteenths = compass[i] + (action->form == CP_FORM_BUNDLE ? 4 : 0);
            try_dot(router, action,
                    cp_point_polar(source->centre, reach + 90.0 * ring, sixteenths * G_PI / 8),
                    20.0 + 3.0 * i, &best);
        }
    }
    return best.dot;
}

/* Parallel arrows fan out; those back to the state keep off the stem, first on the side that is free. */
static double natural_bend(const Router *router, const CpSceneAction *action, guint index)
{
    enum {
        MAX_FANNED = 64
    };
    const guint target = action->outcomes[index].target;
    guint rank = 0, count = 0;
    for (guint i = 0; i < MIN(action->n_outcomes, MAX_FANNED); i++) {
        count += action->outcomes[i].target == target;
        rank += action->outcomes[i].target == target && i < index;
    }
    if (target != action->source)
        return FAN * ((MAX(count, 1) - 1) / 2.0 - rank);

    const CpPoint centre = router->scene->states[target].centre;
    CpPoint heading;
    find_heading(router->scene, action, &heading);
    const double lean =
        cp_point_dot(cp_point_step(router->traffic[target], cp_point_sub(heading, centre), 0.01),
                     cp_point_left(cp_point_direction(action->dot, centre)));
    const guint tier = rank / 2;
    const double width = CLAMP(0.3 * cp_point_distance(action->dot, centre), 32, 56) + 0.75 * FAN * tier;
    return (lean > 0.05) == (rank % 2 == 0) ? -width : width;
}

static void route_branch(const Router *router, CpSceneAction *action)
{
    const CpSceneState *source = &router->scene->states[action->source];
    const CpLook *look = action->look;
    action->dot = isnan(look->dot_x) ? find_dot(router, action)
                                     : cp_point_add(source->centre, (CpPoint){look->dot_x, look->dot_y});
    action->stem = cp_scene_stem(router->scene, action);
    cp_clutter_add_curve(router->clutter, &action->stem);
    for (guint i = 0; i < action->n_outcomes; i++)
        route_outcome(router, action, i, natural_bend(router, action, i));
    cp_clutter_add_disc(router->clutter, action->dot, CP_DOT_RADIUS);
}

CpCurve cp_scene_loop(const CpSceneState *state, double angle, double size)
{
    const double reach = state->radius + 82 * size;
    return (CpCurve){cp_point_polar(state->centre, state->radius, angle - LOOP_SPREAD),
                     cp_point_polar(state->centre, reach, angle - LOOP_SPREAD),
                     cp_point_polar(state->centre, reach, angle + LOOP_SPREAD),
                     cp_point_polar(state->centre, state->radius + 1, angle + LOOP_SPREAD)};
}

static void route_loop(const Router *router, CpSceneAction *action)
{
    const CpSceneState *state = &router->scene->states[action->source];
    const CpPoint traffic = router->traffic[action->source];
    CpCurve *best = &action->outcomes[0].curve;
    double best_cost = INFINITY;
    if (!isnan(action->look->loop))
        *best = cp_scene_loop(state, -action->look->loop * G_PI / 180, 1);
    for (guint i = 0; isnan(action->look->loop) && i < 2 * G_N_ELEMENTS(compass); i++) {
        const gboolean is_large = i >= G_N_ELEMENTS(compass);
        const double angle = compass[i % G_N_ELEMENTS(compass)] * G_PI / 8;
        const CpCurve loop = cp_scene_loop(state, angle, is_large ? 1.8 : 1);
        const CpCurve outside = cp_curve_part(&loop, 0.07, 0.93);
        const CpRect label = cp_rect_around(cp_point_polar(cp_curve_point(&loop, 0.5), 20, angle), 30, 20);
        double cost =
            4.0 * i + 12 * fmax(cp_point_dot(traffic, cp_point_polar((CpPoint){0, 0}, 1, angle)), 0);
        if (cost < best_cost)
            cost += cp_clutter_curve_cost(router->clutter, &outside, best_cost - cost);
        if (cost < best_cost)
            cost += fmin(cp_clutter_box_cost(router->clutter, label, 100) / 2, 50);
        if (cost < best_cost) {
            *best = loop;
            best_cost = cost;
        }
    }
    action->dot = cp_curve_point(best, 0.5);
    cp_clutter_add_curve(router->clutter, best);
}

static void route_start(const Router *router)
{
    CpSceneStart *start = &router->scene->start;
    const CpSceneState *state = &router->scene->states[start->state];
    const gboolean is_narrow = router->scene->medium == CP_SCENE_NARROW_PAGE;
    const double length = is_narrow ? 44 : CLAMP(start->label.box.width + 24, 60, 140);
    double best_cost = INFINITY;
    for (guint i = 0; i < G_N_ELEMENTS(compass); i++) {
        const double angle = (compass[i] - (is_narrow ? 0 : 4)) * G_PI / 8;
        const CpPoint tail = cp_point_polar(state->centre, state->radius + length, angle);
        const double cost = 5.0 * i + line_cost(router, tail, state, best_cost);
        if (cost < best_cost) {
            start->curve = cp_curve_line(tail, cp_point_polar(state->centre, state->radius + 1, angle));
            best_cost = cost;
        }
    }
    cp_clutter_add_curve(router->clutter, &start->curve);
}

/* What has the least freedom goes first. */
typedef enum {
    TURN_SHAPED,
    TURN_LEAVING,
    TURN_START,
    TURN_RETURNING,
    TURN_LOOP,
    TURN_NEVER,
} Turn;

static Turn turn_of(const CpScene *scene, const CpSceneAction *action)
{
    CpPoint heading;
    if (action->form == CP_FORM_LOOP)
        return isnan(action->look->loop) ? TURN_LOOP : TURN_SHAPED;
    if (!cp_form_has_stem(action->form))
        return TURN_NEVER;
    if (!isnan(action->look->dot_x))
        return TURN_SHAPED;
    return find_heading(scene, action, &heading) ? TURN_LEAVING : TURN_RETURNING;
}

static CpPoint *sum_traffic(const CpScene *scene)
{
    CpPoint *traffic = g_new0(CpPoint, scene->n_states);
    /* Other things being equal, the outside of the drawing is the quieter side. */
    for (guint i = 0; i < scene->n_states; i++)
        traffic[i] = cp_point_step(
            traffic[i], cp_point_direction(scene->states[i].centre, cp_rect_centre(scene->bounds)), 0.3);
    for (guint i = 0; i < scene->n_actions; i++) {
        for (guint k = 0; k < scene->actions[i].n_outcomes; k++) {
            const guint from = scene->actions[i].source, to = scene->actions[i].outcomes[k].target;
            const CpPoint way = cp_point_direction(scene->states[from].centre, scene->states[to].centre);
            traffic[from] = cp_point_add(traffic[from], way);
            traffic[to] = cp_point_sub(traffic[to], way);
        }
    }
    return traffic;
}

void cp_scene_route(CpScene *scene, CpClutter *clutter)
{
    g_autofree CpPoint *traffic = sum_traffic(scene);
    const Router router = {scene, clutter, traffic};
    for (guint i = 0; i < scene->n_states; i++)
        cp_clutter_add_disc(clutter, scene->states[i].centre, scene->states[i].radius);
    route_arrows(&router);
    for (Turn turn = TURN_SHAPED; turn < TURN_NEVER; turn++) {
        if (turn == TURN_START && scene->start.state != CP_NO_INDEX)
            route_start(&router);
        for (guint i = 0; i < scene->n_actions; i++) {
            CpSceneAction *action = &scene->actions[i];
            if (turn_of(scene, action) == turn)
                (action->form == CP_FORM_LOOP ? route_loop : route_branch)(&router, action);
        }
    }
}
