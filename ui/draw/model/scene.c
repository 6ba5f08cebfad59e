/* Reads a document into a scene. */
#include <math.h>

#include "core/edit/lines/named-question.h"
#include "ui/draw/model/scene-private.h"

enum {
    MAX_ACTIONS_AS_ARROWS = 10,
    MAX_STATE_RADIUS = 52,
    CLUTTER_MARGIN = 600,
};

typedef struct {
    CpScene *scene;
    GArray *states, *actions;
    GHashTable *indices; /* a state's name -> 1 + its index */
} Reader;

static CpSceneState *state_at(const Reader *reader, guint index)
{
    return &g_array_index(reader->states, CpSceneState, index);
}

/* A long name makes its state grow, and then shrinks and, on screen, ends in an ellipsis. */
static void fit_name(CpSceneState *state, CpSceneMedium medium)
{
    const double padding = state->is_target ? 11 : 8;
    CpTextStyle *style = &state->name_style;
    *style = (CpTextStyle){.size = 17};
    while (style->size > 13 && cp_text_width(state->name, style) / 2 + padding > CP_STATE_RADIUS + 4)
        style->size -= 2;
    const double wanted = ceil(cp_text_width(state->name, style) / 2 + padding);
    state->radius = CLAMP(wanted, CP_STATE_RADIUS, MAX_STATE_RADIUS);
    if (wanted > MAX_STATE_RADIUS) {
        style->max_width = 2 * (MAX_STATE_RADIUS - padding) - 4;
        style->wraps = TRUE;
        style->wraps = cp_text_measure(state->name, state->centre, style).height < 3.2 * style->size;
    }
    if (wanted > MAX_STATE_RADIUS && !style->wraps && medium != CP_SCENE_SCREEN) {
        style->wraps = TRUE;
        style->max_width = sqrt(3 * wanted * style->size);
        const CpRect box = cp_text_measure(state->name, state->centre, style);
        state->radius = ceil(hypot(box.width, box.height) / 2 + padding / 2);
    }
}

/* Without measuring any text. */
static void fit_name_roughly(CpSceneState *state, const CpScene *base)
{
    const CpSceneState *old = base ? cp_scene_state(base, state->line) : NULL;
    state->radius = old ? old->radius : CP_STATE_RADIUS;
    state->name_style = old ? old->name_style : (CpTextStyle){.size = 13, .max_width = 2 * CP_STATE_RADIUS};
}

static guint add_state(Reader *reader, CpLineId line, const char *name, CpPoint centre)
{
    const CpSceneState state = {
        .line = line, .name = name, .centre = centre, .first_action = CP_NO_INDEX, .bundle = CP_NO_INDEX};
    g_array_append_val(reader->states, state);
    if (!g_hash_table_contains(reader->indices, name))
        g_hash_table_insert(reader->indices, (char *)name, GUINT_TO_POINTER(reader->states->len));
    if (line != CP_NO_LINE)
        g_hash_table_insert(reader->scene->places, GUINT_TO_POINTER(line),
                            GINT_TO_POINTER((int)reader->states->len));
    return reader->states->len - 1;
}

static guint find_state(const Reader *reader, const char *name)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(reader->indices, name)) - 1;
}

static guint mention_state(Reader *reader, const char *name)
{
    const guint index = find_state(reader, name);
    return index != CP_NO_INDEX ? index : add_state(reader, CP_NO_LINE, name, (CpPoint){NAN, NAN});
}

static void read_action(Reader *reader, const CpLine *line)
{
    CpSceneAction action = {.line = line,
                            .look = cp_looks_get(reader->scene->looks, line->id),
                            .source = mention_state(reader, line->action.state.text),
                            .n_outcomes = line->action.n_outcomes,
                            .outcomes = g_new0(CpSceneOutcome, line->action.n_outcomes)};
    for (guint i = 0; i < action.n_outcomes; i++)
        action.outcomes[i].target = mention_state(reader, line->action.outcomes[i].target.text);
    if (action.n_outcomes > 1)
        action.form = CP_FORM_BRANCH;
    else
        action.form = action.outcomes[0].target == action.source ? CP_FORM_LOOP : CP_FORM_ARROW;
    state_at(reader, action.source)->n_actions++;
    g_hash_table_insert(reader->scene->places, GUINT_TO_POINTER(line->id),
                        GINT_TO_POINTER(-1 - (int)reader->actions->len));
    g_array_append_val(reader->actions, action);
}

/* Turns a state's actions into rows, and adds a bundle with an arrow to each state that any of them reaches.
 */
static void bundle_actions(Reader *reader, guint state, const CpLook *look)
{
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);
    GArray *outcomes = g_array_new(FALSE, FALSE, sizeof(CpSceneOutcome));
    for (guint i = state_at(reader, state)->first_action; i != CP_NO_INDEX;) {
        CpSceneAction *action = &g_array_index(reader->actions, CpSceneAction, i);
        i = action->next;
        for (guint k = 0; k < action->n_outcomes; k++)
            if (g_hash_table_add(reached, GUINT_TO_POINTER(action->outcomes[k].target)))
                g_array_append_val(outcomes, action->outcomes[k]);
        action->form = CP_FORM_ROW;
        action->n_outcomes = 0;
    }
    CpSceneAction bundle = {.line = cp_document_find(reader->scene->document, state_at(reader, state)->line),
                            .look = look,
                            .form = CP_FORM_BUNDLE,
                            .source = state,
                            .next = CP_NO_INDEX,
                            .n_outcomes = outcomes->len};
    bundle.outcomes = (CpSceneOutcome *)g_array_free(outcomes, FALSE);
    state_at(reader, state)->bundle = reader->actions->len;
    g_array_append_val(reader->actions, bundle);
}

static void bundle_crowded_states(Reader *reader)
{
    for (guint i = 0; i < reader->states->len; i++) {
        const CpSceneState *state = state_at(reader, i);
        const CpLook *look = cp_looks_get(reader->scene->looks, state->line);
        const gboolean is_table = look->listing == CP_LISTING_AUTOMATIC
                                      ? state->n_actions > MAX_ACTIONS_AS_ARROWS
                                      : look->listing != CP_LISTING_ARROWS;
        if (is_table && state->n_actions > 0 && state->line != CP_NO_LINE)
            bundle_actions(reader, i, look);
    }
}

static void read_question(Reader *reader)
{
    CpScene *scene = reader->scene;
    const CpField *state, *counter;
    const CpLine *start = cp_asked_start(scene->document, &state, &counter);
    scene->start.state = start ? find_state(reader, state->text) : CP_NO_INDEX;
    scene->start.line = start ? start->id : CP_NO_LINE;
    g_autoptr(GPtrArray) targets = cp_drawing_targets(scene->document);
    for (guint i = 0; i < targets->len; i++) {
        const guint target = find_state(reader, ((const CpField *)targets->pdata[i])->text);
        if (target != CP_NO_INDEX)
            state_at(reader, target)->is_target = TRUE;
    }
}

static void read_document(CpScene *scene)
{
    g_autoptr(GHashTable) indices = g_hash_table_new(g_str_hash, g_str_equal);
    Reader reader = {scene, g_array_new(FALSE, FALSE, sizeof(CpSceneState)),
                     g_array_new(FALSE, FALSE, sizeof(CpSceneAction)), indices};
    const guint n_lines = cp_document_n_lines(scene->document);
    for (guint i = 0; i < n_lines; i++) {
        const CpLine *line = cp_document_line(scene->document, i);
        CpPoint centre;
        if (line->kind != CP_LINE_STATE)
            continue;
        if (!cp_state_position(line, scene->model->constants, &centre.x, &centre.y))
            centre = (CpPoint){NAN, NAN};
        add_state(&reader, line->id, line->state.name.text, centre);
    }
    for (guint i = 0; i < n_lines; i++)
        if (cp_document_line(scene->document, i)->kind == CP_LINE_ACTION)
            read_action(&reader, cp_document_line(scene->document, i));
    for (guint i = reader.actions->len; i-- > 0;) {
        CpSceneAction *action = &g_array_index(reader.actions, CpSceneAction, i);
        action->next = state_at(&reader, action->source)->first_action;
        state_at(&reader, action->source)->first_action = i;
    }
    bundle_crowded_states(&reader);
    read_question(&reader);
    scene->n_states = reader.states->len;
    scene->n_actions = reader.actions->len;
    scene->states = (CpSceneState *)g_array_free(reader.states, FALSE);
    scene->actions = (CpSceneAction *)g_array_free(reader.actions, FALSE);
}

/* States with no position go in rows below the rest. Returns the area that all the states take. */
static CpRect settle_states(CpScene *scene)
{
    const double spacing = 9 * CP_GRID_STEP;
    CpRect area = CP_RECT_NONE;
    guint n_unplaced = 0;
    for (guint i = 0; i < scene->n_states; i++) {
        if (isnan(scene->states[i].centre.x))
            n_unplaced++;
        else
            area = cp_rect_union(area, cp_rect_around(scene->states[i].centre, 0, 0));
    }
    const guint across = (guint)ceil(sqrt(n_unplaced));
    const CpPoint corner = {area.x, area.y + fmax(area.height, 0) + spacing};
    for (guint i = 0, column = 0, row = 0; i < scene->n_states; i++) {
        CpSceneState *state = &scene->states[i];
        if (isnan(state->centre.x)) {
            state->centre = cp_point_step(corner, (CpPoint){column, row}, spacing);
            column = column + 1 < across ? column + 1 : 0;
            row += column == 0;
        }
        if (scene->is_rough)
            fit_name_roughly(state, scene->base);
        else
            fit_name(state, scene->medium);
        area = cp_rect_union(area, cp_scene_state_bounds(state));
    }
    return area;
}

static void keep_worse(const CpFault **kept, const CpFault *fault)
{
    if (!*kept || fault->severity < (*kept)->severity)
        *kept = fault;
}

static void mark_faults(CpScene *scene)
{
    for (guint i = 0; i < cp_faults_count(scene->model->faults); i++) {
        const CpFault *fault = cp_faults_get(scene->model->faults, i);
        const int place = cp_scene_place(scene, fault->line_id);
        if (place > 0)
            keep_worse(&scene->states[place - 1].fault, fault);
        else if (place < 0)
            keep_worse(&scene->actions[-1 - place].fault, fault);
        else if (fault->line_id != CP_NO_LINE && fault->line_id == scene->start.line)
            keep_worse(&scene->start.fault, fault);
    }
}

static void measure(CpScene *scene)
{
    for (guint i = 0; i < scene->n_states; i++)
        scene->bounds = cp_rect_union(scene->bounds, cp_label_bounds(&scene->states[i].reward));
    for (guint i = 0; i < scene->n_actions; i++) {
        CpSceneAction *action = &scene->actions[i];
        action->bounds = cp_label_bounds(&action->label);
        if (cp_form_has_stem(action->form))
            action->bounds =
                cp_rect_union(action->bounds, cp_rect_grow(cp_curve_bounds(&action->stem), CP_DOT_RADIUS));
        for (guint k = 0; k < action->n_outcomes; k++)
            action->bounds = cp_rect_union(action->bounds, cp_outcome_bounds(&action->outcomes[k]));
        scene->n_arrows += action->n_outcomes;
        scene->bounds = cp_rect_union(scene->bounds, action->bounds);
    }
    if (scene->start.state != CP_NO_INDEX)
        scene->bounds = cp_rect_union(scene->bounds, cp_scene_part_bounds(scene, CP_PART(scene->start.line)));
}

/* All but the arrows and labels. */
static CpScene *begin_scene(CpScene *scene, const CpDocument *document, const CpModel *model,
                            gboolean marks_faults)
{
    scene->document = cp_document_ref(document);
    scene->model = cp_model_ref(model);
    scene->looks = cp_looks_read(document);
    scene->palette = cp_palette_new(document);
    scene->strings = g_string_chunk_new(1024);
    scene->places = g_hash_table_new(NULL, NULL);
    read_document(scene);
    scene->bounds = settle_states(scene);
    if (marks_faults)
        mark_faults(scene);
    return scene;
}

static CpScene *build(const CpDocument *document, const CpModel *model, gboolean marks_faults,
                      CpSceneMedium medium)
{
    CpScene *scene = g_atomic_rc_box_new0(CpScene);
    scene->medium = medium;
    begin_scene(scene, document, model, marks_faults);
    g_autoptr(CpClutter) clutter = cp_clutter_new(cp_rect_grow(scene->bounds, CLUTTER_MARGIN));
    cp_scene_write_labels(scene);
    cp_scene_route(scene, clutter);
    cp_scene_place_labels(scene, clutter);
    measure(scene);
    return scene;
}

CpScene *cp_scene_new(const CpDocument *document, const CpModel *model, gboolean marks_faults)
{
    return build(document, model, marks_faults, CP_SCENE_SCREEN);
}

CpScene *cp_scene_new_for_page(const CpDocument *document, const CpModel *model, CpSceneMedium medium)
{
    return build(document, model, FALSE, medium);
}

static CpScene *carry_over(const CpScene *base, const CpDocument *document, const CpModel *model,
                           gboolean marks_faults)
{
    CpScene *scene = g_atomic_rc_box_new0(CpScene);
    scene->is_rough = TRUE;
    scene->base = base ? cp_scene_ref(base) : NULL;
    cp_scene_carry_over(begin_scene(scene, document, model, marks_faults), base);
    measure(scene);
    return scene;
}

CpScene *cp_scene_stretch(const CpScene *base, const CpDocument *document)
{
    return carry_over(base, document, base->model, TRUE);
}

CpScene *cp_scene_rough_out(const CpScene *base, const CpModel *model)
{
    return carry_over(base, model->document, model, FALSE);
}

CpScene *cp_scene_ref(const CpScene *scene)
{
    return g_atomic_rc_box_acquire((CpScene *)scene);
}

static void scene_clear(gpointer data)
{
    CpScene *scene = data;
    for (guint i = 0; i < scene->n_actions; i++)
        g_free(scene->actions[i].outcomes);
    g_free(scene->actions);
    g_free(scene->states);
    g_hash_table_unref(scene->places);
    g_string_chunk_free(scene->strings);
    cp_palette_free(scene->palette);
    cp_looks_free(scene->looks);
    cp_model_unref(scene->model);
    cp_document_unref(scene->document);
    g_clear_pointer(&scene->base, cp_scene_unref);
}

void cp_scene_unref(CpScene *scene)
{
    g_atomic_rc_box_release_full(scene, scene_clear);
}
