#include "ui/draw/model/squeeze.h"

#include <math.h>

enum {
    MAX_ARROWS = 200, /* more never fit a page, and take long to lay out again */
    N_STEPS = 12,
};

static const double STEP = 0.05, LEAST_VERTICAL = 0.8;
static const double STATE_GAP = 36, DOT_GAP = 22;

static CpScene *scaled(const CpScene *scene, double factor, CpSceneMedium medium)
{
    const double vertical = fmax(factor, LEAST_VERTICAL);
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(scene->document);
    for (const CpSceneState *state = scene->states; state < scene->states + scene->n_states; state++) {
        if (state->line != CP_NO_LINE)
            cp_drawing_move_state(edit, state->line, state->centre.x * factor, state->centre.y * vertical);
    }
    for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions; action++) {
        if (isnan(action->look->dot_x))
            continue;
        CpLook *look = cp_drawing_look(edit, action->line->id);
        look->dot_x *= factor;
        look->dot_y *= vertical;
    }
    g_autoptr(CpDocument) document = cp_drawing_edit_finish(edit, NULL);
    return document != NULL ? cp_scene_new_for_page(document, scene->model, medium) : NULL;
}

/* Of states, dots and labels. */
static guint count_crowded(const CpScene *scene)
{
    guint count = scene->start.label.is_remote;
    for (const CpSceneState *state = scene->states; state < scene->states + scene->n_states; state++) {
        for (const CpSceneState *other = scene->states; other < state; other++)
            count +=
                cp_point_distance(state->centre, other->centre) < state->radius + other->radius + STATE_GAP;
        for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions;
             action++)
            count += action->form == CP_FORM_BRANCH &&
                     cp_point_distance(state->centre, action->dot) < state->radius + DOT_GAP;
    }
    for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions; action++) {
        count += action->label.is_remote;
        for (guint i = 0; i < action->n_outcomes; i++)
            count += action->outcomes[i].label.is_remote;
    }
    return count;
}

CpScene *cp_scene_squeeze(const CpScene *scene, double width, const CpControl *control)
{
    CpScene *best = cp_scene_ref(scene);
    if (scene->n_arrows + scene->n_states > MAX_ARROWS)
        return best;
    const guint tolerated = count_crowded(scene);
    for (guint try = 1; try < 2 * N_STEPS && best->bounds.width > width && !cp_control_stopped(control);
         try++) {
        g_autoptr(CpScene) closer =
            scaled(scene, 1 - STEP * (try % N_STEPS), try < N_STEPS ? CP_SCENE_PAGE : CP_SCENE_NARROW_PAGE);
        if (closer != NULL && closer->bounds.width < best->bounds.width &&
            count_crowded(closer) <= tolerated) {
            cp_scene_unref(best);
            best = g_steal_pointer(&closer);
        }
    }
    return best;
}
