#include "core/synth/relax/relaxed-mdp.h"

#define MAX_NODES 600000
#define MAX_EDGES 2000000

typedef struct {
    const CpFamily *family;
    const CpProblem *problem;
    CpRelaxedMdp *relaxed;
    guint node_room, choice_room, edge_room;
    guint *state_nodes;      /* [place * n_states + state]; 0 until it is reached */
    GHashTable *other_nodes; /* entries and landings */
    guint8 *is_stepped_on;   /* likewise by place and state: whether a change of the counter leads there */
    const CpRule **rules;    /* of the actions of the state being expanded */
} Builder;

static guint add_node(Builder *builder, CpSpot spot)
{
    CpRelaxedMdp *relaxed = builder->relaxed;
    if (relaxed->mdp.n_nodes + 1 >= builder->node_room) {
        builder->node_room *= 2;
        relaxed->spots = g_renew(CpSpot, relaxed->spots, builder->node_room);
        relaxed->mdp.first_choice = g_renew(guint, relaxed->mdp.first_choice, builder->node_room);
    }
    relaxed->spots[relaxed->mdp.n_nodes] = spot;
    return relaxed->mdp.n_nodes++;
}

static void add_choice(Builder *builder, guint node, guint corner)
{
    CpMdp *mdp = &builder->relaxed->mdp;
    if (mdp->n_choices + 1 >= builder->choice_room) {
        builder->choice_room *= 2;
        mdp->choices = g_renew(CpChoice, mdp->choices, builder->choice_room);
    }
    mdp->choices[mdp->n_choices++] = (CpChoice){.node = node, .first_edge = mdp->n_edges, .label = corner};
}

static void add_edge(Builder *builder, CpMdpEdge edge)
{
    CpMdp *mdp = &builder->relaxed->mdp;
    if (mdp->n_edges == builder->edge_room) {
        builder->edge_room *= 2;
        mdp->edges = g_renew(CpMdpEdge, mdp->edges, builder->edge_room);
    }
    mdp->edges[mdp->n_edges++] = edge;
}

static void add_sure_choice(Builder *builder, guint node, guint target)
{
    add_choice(builder, node, CP_NO_INDEX);
    add_edge(builder, (CpMdpEdge){.target = target, .odds = 1, .weight = 1});
}

/* Of a play that ends at a counter value. */
static guint ending(const CpQuestion *question, guint state, const fmpz_t counter)
{
    return cp_question_fate(question, state, counter) == CP_FATE_GOAL ? CP_WIN : CP_LOSE;
}

/* The sink of a configuration that settles the question, or CP_NO_INDEX. */
static guint settling(const Builder *builder, guint place, guint state)
{
    const CpFate fate = cp_question_fate(builder->problem->question, state,
                                         &builder->relaxed->windows->places[place].counter);
    return fate == CP_FATE_OPEN ? CP_NO_INDEX : fate == CP_FATE_GOAL ? CP_WIN : CP_LOSE;
}

static guint state_node(Builder *builder, guint place, guint state, gboolean by_step)
{
    const gsize index = (gsize)place * builder->problem->n_states + state;
    const guint sink = builder->state_nodes[index] == 0 ? settling(builder, place, state) : CP_NO_INDEX;
    if (sink != CP_NO_INDEX)
        return sink;
    builder->is_stepped_on[index] |= by_step;
    if (builder->state_nodes[index] == 0)
        builder->state_nodes[index] = add_node(builder, (CpSpot){CP_SPOT_STATE, place, state, 0});
    return builder->state_nodes[index];
}

/* `residue` counts from the foot of the region's far stretch, and may be negative. */
static guint far_node(Builder *builder, CpSpotKind kind, const CpRegion *region, int residue, guint state,
                      int update)
{
    const int modulus = region->n_residues;
    const guint place = region->first_place + region->length + (residue % modulus + modulus) % modulus;
    const gint64 width = 2 * (gint64)builder->problem->max_update + 1;
    const gint64 key = (((gint64)place * builder->problem->n_states + state) * width + update) * 3 + kind;
    guint node = GPOINTER_TO_UINT(g_hash_table_lookup(builder->other_nodes, &key));
    if (node == 0) {
        const guint sink = settling(builder, place, state);
        if (sink != CP_NO_INDEX)
            return sink;
        node = add_node(builder, (CpSpot){kind, place, state, update});
        g_hash_table_insert(builder->other_nodes, g_memdup2(&key, sizeof key), GUINT_TO_POINTER(node));
        builder->relaxed->has_far_nodes = TRUE;
    }
    return node;
}

/* The counter is the start's, a reset's or an end's. */
static guint node_at(Builder *builder, guint state, const fmpz_t counter)
{
    if (cp_step_has_ended(builder->problem->model, counter))
        return ending(builder->problem->question, state, counter);
    return state_node(builder, cp_windows_place(builder->relaxed->windows, counter), state, TRUE);
}

static guint successor(Builder *builder, guint place, const CpOutcome *outcome)
{
    const CpModel *model = builder->problem->model;
    const guint state = outcome->target;
    const int update = outcome->update;
    if (outcome->reset != CP_NO_INDEX)
        return node_at(builder, state, &model->reset_values[outcome->reset]);
    if (update == 0)
        return state_node(builder, place, state, FALSE);
    const CpWindows *windows = builder->relaxed->windows;
    const CpRegion *region = &windows->regions[windows->places[place].region];
    const int level = (int)(place - region->first_place) + update;
    const int length = region->length, margin = windows->margin;
    if (windows->places[place].is_far)
        return far_node(builder, CP_SPOT_LANDING, region, level - length, state, update);
    if (level >= length)
        return region->n_residues == 0
                   ? node_at(builder, state, model->bound)
                   : far_node(builder, CP_SPOT_ENTRY, region, margin + level - length, state, 1);
    if (level >= 0)
        return state_node(builder, place + update, state, TRUE);
    if (region == windows->regions)
        return node_at(builder, state, (const fmpz_t){0});
    return far_node(builder, CP_SPOT_ENTRY, region - 1, (int)region[-1].top_residue + 1 - margin + level,
                    state, -1);
}

/* A share of an action, or with CP_NO_INDEX of staying for want of one, in the last choice. */
static void add_priced(Builder *builder, CpSpot spot, guint action, double weight)
{
    CpRelaxedMdp *relaxed = builder->relaxed;
    const CpPlace *place = &relaxed->windows->places[spot.place];
    const CpRegion *region = &relaxed->windows->regions[place->region];
    const fmpz *to = !place->is_far ? &place->counter : region->is_open ? NULL : &region->far_to;
    const guint choice = relaxed->mdp.n_choices - 1;
    const CpTariff *tariff =
        cp_prices_add(relaxed->prices, choice, weight, spot.state, action, &place->counter, to);
    relaxed->mdp.choices[choice].earning = cp_nearest_double(cp_price_of(relaxed->prices, choice)->earning);
    relaxed->mdp.choices[choice].duration = cp_nearest_double(cp_price_of(relaxed->prices, choice)->duration);
    for (guint i = 0; i < tariff->n_outcomes + builder->problem->question->is_discounted; i++) {
        const guint target = i == tariff->n_outcomes ? CP_LOSE
                             : action == CP_NO_INDEX
                                 ? relaxed->mdp.choices[choice].node
                                 : successor(builder, spot.place, &builder->rules[action]->outcomes[i]);
        add_edge(builder, (CpMdpEdge){target, weight * tariff->odds[i], weight, &tariff->exact[i]});
    }
}

static void add_action(Builder *builder, CpSpot spot, guint action, double weight)
{
    if (builder->relaxed->prices != NULL) {
        add_priced(builder, spot, action, weight);
        return;
    }
    const CpProblem *problem = builder->problem;
    const CpRule *rule = builder->rules[action];
    const gsize rule_index = rule - problem->model->states[spot.state].actions[action].rules;
    const double *odds =
        problem->odds[problem->first_rule[problem->first_slot[spot.state] + action] + rule_index];
    for (guint i = 0; i < rule->n_outcomes; i++) {
        const guint target = successor(builder, spot.place, &rule->outcomes[i]);
        add_edge(builder, (CpMdpEdge){target, weight * odds[i], weight, rule->outcomes[i].probability});
    }
}

static void add_corner(Builder *builder, guint node, CpSpot spot, guint corner)
{
    const CpFamily *family = builder->family;
    const CpPlace *place = &builder->relaxed->windows->places[spot.place];
    const guint n_actions = cp_problem_n_actions(builder->problem, spot.state);
    gboolean has_pure = builder->rules[corner] == NULL;
    for (guint interval = place->first_interval; interval <= place->last_interval; interval++) {
        if (!cp_family_present(family, interval, spot.state)[corner])
            continue;
        const double *corners = family->corners[(gsize)interval * builder->problem->n_states + spot.state];
        if (corners == NULL) {
            if (!has_pure) {
                add_choice(builder, node, corner);
                add_action(builder, spot, corner, 1);
            }
            has_pure = TRUE;
            continue;
        }
        /* A mix of an action that is not offered belongs to another part of this far stretch. */
        const double *weights = corners + corner * n_actions;
        gboolean is_offered = TRUE;
        for (guint action = 0; action < n_actions; action++)
            is_offered &= weights[action] == 0 || builder->rules[action] != NULL;
        if (is_offered)
            add_choice(builder, node, corner);
        for (guint action = 0; is_offered && action < n_actions; action++)
            if (weights[action] > 0)
                add_action(builder, spot, action, weights[action]);
    }
}

/* The choices under the rules that hold at one counter value. */
static void add_choices_at(Builder *builder, guint node, CpSpot spot, const fmpz_t counter)
{
    const CpState *state = &builder->problem->model->states[spot.state];
    guint n_offered = 0, offered = CP_NO_INDEX;
    for (guint action = 0; action < state->n_actions; action++) {
        builder->rules[action] = cp_action_rule_at(&state->actions[action], counter);
        if (builder->rules[action] != NULL) {
            n_offered++;
            offered = action;
        }
    }
    const guint before = builder->relaxed->mdp.n_choices;
    for (guint corner = 0; n_offered > 1 && corner < state->n_actions; corner++)
        add_corner(builder, node, spot, corner);
    /* Offers with no corner to take them mean that the family has no member, so any choice will do. */
    if (n_offered == 0 && builder->relaxed->prices == NULL) {
        add_sure_choice(builder, node, CP_LOSE);
    } else if (builder->relaxed->mdp.n_choices == before) {
        add_choice(builder, node, CP_NO_INDEX);
        add_action(builder, spot, offered, 1);
    }
}

static void expand_state(Builder *builder, guint node, CpSpot spot)
{
    const CpModel *model = builder->problem->model;
    const CpPlace *place = &builder->relaxed->windows->places[spot.place];
    const CpRegion *region = &builder->relaxed->windows->regions[place->region];
    add_choices_at(builder, node, spot, &place->counter);
    for (guint i = 0; place->is_far && i < model->n_guard_cuts; i++) {
        const fmpz *cut = &model->guard_cuts[i];
        if (fmpz_cmp(cut, &place->counter) > 0 && (region->is_open || fmpz_cmp(cut, &region->far_to) <= 0))
            add_choices_at(builder, node, spot, cut);
    }
}

static void expand_landing(Builder *builder, guint node, CpSpot spot)
{
    const CpWindows *windows = builder->relaxed->windows;
    const CpRegion *region = &windows->regions[windows->places[spot.place].region];
    const guint residue = spot.place - region->first_place - region->length;
    add_sure_choice(builder, node, state_node(builder, spot.place, spot.state, TRUE));
    for (guint depth = 1; spot.update < 0 && depth <= (guint)-spot.update; depth++) {
        const guint place = region->first_place + region->length - windows->margin - depth;
        if ((residue + depth) % region->n_residues == 0)
            add_sure_choice(builder, node, state_node(builder, place, spot.state, TRUE));
    }
    for (guint height = 1; spot.update > 0 && !region->is_open && height <= (guint)spot.update; height++) {
        const guint place = region[1].first_place + windows->margin + height - 1;
        if ((region->top_residue + height) % region->n_residues == residue)
            add_sure_choice(builder, node, state_node(builder, place, spot.state, TRUE));
    }
}

static gboolean explore(Builder *builder)
{
    CpRelaxedMdp *relaxed = builder->relaxed;
    CpMdp *mdp = &relaxed->mdp;
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++) {
        if (mdp->n_nodes > MAX_NODES || mdp->n_edges > MAX_EDGES ||
            (node % 1024 == 0 && cp_control_stopped(builder->problem->control)))
            return FALSE;
        mdp->first_choice[node] = mdp->n_choices;
        const CpSpot spot = relaxed->spots[node];
        if (spot.kind == CP_SPOT_STATE)
            expand_state(builder, node, spot);
        else if (spot.kind == CP_SPOT_LANDING)
            expand_landing(builder, node, spot);
        else
            add_sure_choice(builder, node, state_node(builder, spot.place, spot.state, TRUE));
    }
    mdp->first_choice[mdp->n_nodes] = mdp->n_choices;
    mdp->choices[mdp->n_choices] = (CpChoice){.first_edge = mdp->n_edges};
    return TRUE;
}

/* First the nodes that only their own place leads to, the last found first. What is left is a narrow band. */
static void order_nodes(Builder *builder)
{
    CpRelaxedMdp *relaxed = builder->relaxed;
    const gsize n_configurations = (gsize)relaxed->windows->n_places * builder->problem->n_states;
    guint *next = relaxed->mdp.order = g_new(guint, relaxed->mdp.n_nodes);
    for (guint node = relaxed->mdp.n_nodes - 1; node >= CP_N_SINKS; node--) {
        const CpSpot *spot = &relaxed->spots[node];
        if (spot->kind != CP_SPOT_STATE ||
            !builder->is_stepped_on[(gsize)spot->place * builder->problem->n_states + spot->state])
            *next++ = node;
    }
    for (gsize i = 0; i < n_configurations; i++)
        if (builder->is_stepped_on[i])
            *next++ = builder->state_nodes[i];
}

CpRelaxedMdp *cp_relaxed_new(const CpFamily *family, guint margin)
{
    CpWindows *windows = cp_windows_new(family, margin);
    if (windows == NULL)
        return NULL;
    const CpProblem *problem = family->problem;
    const gsize n_configurations = (gsize)windows->n_places * problem->n_states;
    g_autofree guint *state_nodes = g_new0(guint, n_configurations + 1);
    g_autofree guint8 *is_stepped_on = g_new0(guint8, n_configurations + 1);
    g_autofree const CpRule **rules = g_new0(const CpRule *, problem->n_slots + 1);
    g_autoptr(GHashTable) other_nodes = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    g_autoptr(CpRelaxedMdp) relaxed = g_new0(CpRelaxedMdp, 1);
    const guint room = MIN(n_configurations, 1024) + 2 * CP_N_SINKS;
    Builder builder = {family,   problem,     relaxed,     room,          room,
                       2 * room, state_nodes, other_nodes, is_stepped_on, rules};
    relaxed->problem = problem;
    relaxed->windows = windows;
    relaxed->prices = cp_question_is_probability(problem->question) ? NULL : cp_prices_new(problem);
    relaxed->spots = g_new0(CpSpot, builder.node_room);
    relaxed->mdp = (CpMdp){
        .n_nodes = CP_N_SINKS,
        .first_choice = g_new0(guint, builder.node_room),
        .choices = g_new(CpChoice, builder.choice_room),
        .edges = g_new(CpMdpEdge, builder.edge_room),
    };
    relaxed->mdp.start = node_at(&builder, problem->question->start_state, problem->question->start_counter);
    if (!explore(&builder))
        return NULL;
    order_nodes(&builder);
    return g_steal_pointer(&relaxed);
}

void cp_relaxed_free(CpRelaxedMdp *relaxed)
{
    cp_windows_free(relaxed->windows);
    g_clear_pointer(&relaxed->prices, cp_prices_free);
    g_free(relaxed->spots);
    g_free(relaxed->mdp.first_choice);
    g_free(relaxed->mdp.choices);
    g_free(relaxed->mdp.edges);
    g_free(relaxed->mdp.order);
    g_free(relaxed->mdp.transient);
    g_free(relaxed);
}
