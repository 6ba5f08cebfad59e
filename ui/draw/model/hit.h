/* What lies under the pointer in a scene. */
#pragma once

#include "ui/draw/model/scene.h"

typedef enum {
    CP_HIT_NOTHING,
    CP_HIT_STATE,
    CP_HIT_RIM,
    CP_HIT_DOT, /* an arrow or a loop has one in its middle */
    CP_HIT_DOT_RIM,
    CP_HIT_STEM,
    CP_HIT_CURVE,
    CP_HIT_HEAD,
    CP_HIT_TAIL,
    CP_HIT_LABEL,
    CP_HIT_TABLE_HEADING,
    CP_HIT_START,
} CpHitKind;

/* The pointers last as long as the scene. */
typedef struct {
    CpHitKind kind;
    CpPart part; /* what a click selects; a bundle stands for its state */
    const CpSceneState *state;
    const CpSceneAction *action;
    guint outcome; /* of a curve or a head */
} CpHit;

/* `scale` is the zoom, since the pointer's reach is measured on screen. Only the tail of the `selected`
 * action can be hit, or no rim with arrows at it could be. */
CpHit cp_scene_hit(const CpScene *scene, CpPoint point, double scale, CpLineId selected);

/* The nearest state within `slack` of the point, or NULL. */
const CpSceneState *cp_scene_state_near(const CpScene *scene, CpPoint point, double slack);

/* Appends the CpPart of each state whose centre, and each action whose label, lies in the box. */
void cp_scene_parts_within(const CpScene *scene, CpRect box, GArray *parts);
/* Every CpPart: each state, and after it its actions with their outcomes. */
GArray *cp_scene_parts_in_order(const CpScene *scene);

/* How far the rim of a dot reaches, and the handle by which an action's tail is dragged. */
double cp_scene_dot_reach(double scale);
CpPoint cp_scene_tail(const CpSceneAction *action);
