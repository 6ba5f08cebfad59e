/* Finding the parts of a scene, and the room that they take. */
#include <math.h>

#include "ui/draw/model/scene-private.h"

int cp_scene_place(const CpScene *scene, CpLineId line)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(scene->places, GUINT_TO_POINTER(line)));
}

CpRect cp_label_bounds(const CpSceneLabel *label)
{
    return label->text ? label->box : CP_RECT_NONE;
}

CpRect cp_outcome_bounds(const CpSceneOutcome *outcome)
{
    return cp_rect_union(cp_rect_grow(cp_curve_bounds(&outcome->curve), 6), cp_label_bounds(&outcome->label));
}

const CpSceneState *cp_scene_state(const CpScene *scene, CpLineId line)
{
    const int place = cp_scene_place(scene, line);
    return place > 0 ? &scene->states[place - 1] : NULL;
}

const CpSceneAction *cp_scene_action(const CpScene *scene, CpLineId line)
{
    const int place = cp_scene_place(scene, line);
    return place < 0 ? &scene->actions[-1 - place] : NULL;
}

const CpSceneAction *cp_scene_bundle(const CpScene *scene, guint state)
{
    const guint bundle = scene->states[state].bundle;
    return bundle != CP_NO_INDEX ? &scene->actions[bundle] : NULL;
}

CpRect cp_scene_state_bounds(const CpSceneState *state)
{
    return cp_rect_around(state->centre, 2 * state->radius, 2 * state->radius);
}

CpRect cp_scene_part_label(const CpScene *scene, CpPart part)
{
    const CpSceneState *state = cp_scene_state(scene, part.line);
    const CpSceneAction *action = cp_scene_action(scene, part.line);
    if (state)
        return cp_scene_state_bounds(state);
    if (!action)
        return part.line == scene->start.line ? cp_label_bounds(&scene->start.label) : CP_RECT_NONE;
    if ((guint)part.outcome < action->n_outcomes && action->outcomes[part.outcome].label.text)
        return action->outcomes[part.outcome].label.box;
    return action->label.text ? action->label.box : cp_scene_bundle(scene, action->source)->label.box;
}

CpRect cp_scene_part_bounds(const CpScene *scene, CpPart part)
{
    const CpRect label = cp_scene_part_label(scene, part);
    const CpSceneAction *action = cp_scene_action(scene, part.line);
    if (action && (guint)part.outcome < action->n_outcomes)
        return cp_outcome_bounds(&action->outcomes[part.outcome]);
    if (action)
        return cp_rect_union(label, action->bounds);
    if (part.line == scene->start.line && scene->start.state != CP_NO_INDEX)
        return cp_rect_union(label, cp_curve_bounds(&scene->start.curve));
    return label;
}

const CpFault *cp_scene_part_fault(const CpScene *scene, CpPart part)
{
    const CpSceneState *state = cp_scene_state(scene, part.line);
    const CpSceneAction *action = cp_scene_action(scene, part.line);
    if (state || action)
        return state ? state->fault : action->fault;
    return part.line == scene->start.line ? scene->start.fault : NULL;
}

static gboolean has_room(const CpScene *scene, CpPoint centre)
{
    const CpRect box = cp_rect_around(centre, 2 * CP_STATE_RADIUS, 2 * CP_STATE_RADIUS);
    for (guint i = 0; i < scene->n_states; i++)
        if (cp_point_distance(scene->states[i].centre, centre) < 5 * CP_STATE_RADIUS)
            return FALSE;
    for (guint i = 0; i < scene->n_actions; i++)
        if (scene->actions[i].form == CP_FORM_BUNDLE && cp_rect_overlaps(scene->actions[i].label.box, box))
            return FALSE;
    return TRUE;
}

CpPoint cp_scene_free_spot(const CpScene *scene, CpPoint wish)
{
    static const CpPoint ways[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    const CpPoint origin = {CP_GRID_STEP * round(wish.x / CP_GRID_STEP),
                            CP_GRID_STEP * round(wish.y / CP_GRID_STEP)};
    for (guint ring = 0;; ring++) {
        for (guint i = 0; i < G_N_ELEMENTS(ways); i++) {
            const CpPoint spot = cp_point_step(origin, ways[i], ring * 10 * CP_GRID_STEP);
            if (has_room(scene, spot))
                return spot;
        }
    }
}
