#include "ui/model/board.h"

#include "ui/session/job.h"

enum {
    MAX_ARROWS_ROUTED_LIVE = 150, /* with more, a drag stretches them, and they find their ways at the drop */
    MAX_PIECES_AT_ONCE = 300,     /* states, actions and arrows; a worker lays out a larger drawing */
};

struct _CpBoard {
    GObject parent;
    CpSession *session;
    CpScene *scene;    /* of the session's document, once asked for */
    CpScene *sketch;   /* shown in its place during a drag */
    CpScene *finished; /* the last that was not rough */
    CpRunner *runner;
    GArray *selection;
};

G_DEFINE_FINAL_TYPE(CpBoard, cp_board, G_TYPE_OBJECT)

static guint scene_changed, selection_changed;

static gboolean exists(const CpDocument *document, CpPart part)
{
    const CpLine *line = cp_document_find(document, part.line);
    if (line && line->kind == CP_LINE_ACTION)
        return part.outcome < (int)line->action.n_outcomes;
    return line &&
           (line->kind == CP_LINE_STATE || line->kind == CP_LINE_START || line->kind == CP_LINE_QUESTION);
}

static void set_selection(CpBoard *self, const CpPart *parts, guint n_parts)
{
    g_autoptr(GArray) old = self->selection;
    self->selection = g_array_new(FALSE, FALSE, sizeof(CpPart));
    for (guint i = 0; i < n_parts; i++)
        if (exists(cp_session_document(self->session), parts[i]))
            g_array_append_val(self->selection, parts[i]);
    if (old->len != self->selection->len ||
        (old->len > 0 && memcmp(old->data, self->selection->data, old->len * sizeof(CpPart)) != 0))
        g_signal_emit(self, selection_changed, 0);
}

static void on_changed(CpBoard *self)
{
    cp_runner_cancel(self->runner);
    g_clear_pointer(&self->scene, cp_scene_unref);
    g_clear_pointer(&self->sketch, cp_scene_unref);
    cp_board_select_many(self, self->selection);
    g_signal_emit(self, scene_changed, 0);
}

static void on_opened(CpBoard *self)
{
    g_clear_pointer(&self->finished, cp_scene_unref);
    cp_board_select(self, CP_NO_PART);
}

static gpointer build_scene(CpJob *job, gconstpointer request)
{
    const CpModel *model = request;
    return cp_control_stopped(cp_job_control(job)) ? NULL : cp_scene_new(model->document, model, TRUE);
}

/* Takes the scene over. */
static void keep_finished(CpBoard *self, CpScene *scene)
{
    g_clear_pointer(&self->scene, cp_scene_unref);
    g_clear_pointer(&self->finished, cp_scene_unref);
    self->scene = scene;
    self->finished = cp_scene_ref(scene);
}

static void on_scene_built(gpointer owner, gpointer scene, gconstpointer request)
{
    keep_finished(owner, scene);
    g_signal_emit(owner, scene_changed, 0);
}

CpBoard *cp_board_new(CpSession *session)
{
    CpBoard *self = g_object_new(CP_TYPE_BOARD, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "opened", G_CALLBACK(on_opened), self, G_CONNECT_SWAPPED);
    return self;
}

static void cp_board_init(CpBoard *self)
{
    static const CpJobKind building = {.work = build_scene,
                                       .done = on_scene_built,
                                       .free_request = (GDestroyNotify)cp_model_unref,
                                       .free_result = (GDestroyNotify)cp_scene_unref};
    self->runner = cp_runner_new(&building, self);
    self->selection = g_array_new(FALSE, FALSE, sizeof(CpPart));
}

static void finalize(GObject *object)
{
    CpBoard *self = CP_BOARD(object);
    cp_runner_free(self->runner);
    g_clear_pointer(&self->finished, cp_scene_unref);
    g_clear_pointer(&self->scene, cp_scene_unref);
    g_clear_pointer(&self->sketch, cp_scene_unref);
    g_array_unref(self->selection);
    g_object_unref(self->session);
    G_OBJECT_CLASS(cp_board_parent_class)->finalize(object);
}

static void cp_board_class_init(CpBoardClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    scene_changed =
        g_signal_new("scene-changed", CP_TYPE_BOARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    selection_changed = g_signal_new("selection-changed", CP_TYPE_BOARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                     NULL, G_TYPE_NONE, 0);
}

CpSession *cp_board_session(CpBoard *board)
{
    return board->session;
}

static gboolean is_large(const CpDocument *document)
{
    guint n_pieces = 0;
    for (guint i = 0; i < cp_document_n_lines(document) && n_pieces <= MAX_PIECES_AT_ONCE; i++) {
        const CpLine *line = cp_document_line(document, i);
        n_pieces += line->kind == CP_LINE_ACTION ? 1 + line->action.n_outcomes : line->kind == CP_LINE_STATE;
    }
    return n_pieces > MAX_PIECES_AT_ONCE;
}

static void make_scene(CpBoard *self)
{
    const CpModel *model = cp_session_model(self->session);
    if (cp_session_is_compiling(self->session)) {
        self->scene = cp_scene_rough_out(self->finished, model);
    } else if (is_large(model->document)) {
        self->scene = cp_scene_rough_out(self->finished, model);
        cp_runner_submit(self->runner, cp_model_ref(model));
    } else {
        keep_finished(self, cp_scene_new(model->document, model, TRUE));
    }
}

const CpScene *cp_board_scene(CpBoard *board)
{
    if (!board->scene)
        make_scene(board);
    return board->sketch ? board->sketch : board->scene;
}

void cp_board_sketch(CpBoard *board, const CpDocument *document)
{
    if (document ? cp_document_equal(document, cp_board_scene(board)->document) : !board->sketch)
        return;
    g_clear_pointer(&board->sketch, cp_scene_unref);
    if (document && board->scene->n_arrows > MAX_ARROWS_ROUTED_LIVE)
        board->sketch = cp_scene_stretch(board->scene, document);
    else if (document)
        board->sketch = cp_scene_new(document, board->scene->model, TRUE);
    g_signal_emit(board, scene_changed, 0);
}

CpDrawingEdit *cp_board_edit(CpBoard *board)
{
    return cp_drawing_edit_new(cp_session_committed(board->session));
}

gboolean cp_board_commit(CpBoard *board, CpDrawingEdit *edit)
{
    GError *error = NULL;
    return cp_session_take(board->session, cp_drawing_edit_finish(edit, &error), &error);
}

const GArray *cp_board_selection(CpBoard *board)
{
    return board->selection;
}

CpPart cp_board_current(CpBoard *board)
{
    const GArray *selection = board->selection;
    return selection->len > 0 ? g_array_index(selection, CpPart, selection->len - 1) : CP_NO_PART;
}

static guint position_in(const GArray *selection, CpPart part)
{
    guint i = 0;
    while (i < selection->len && !cp_part_equal(g_array_index(selection, CpPart, i), part))
        i++;
    return i;
}

gboolean cp_board_is_selected(CpBoard *board, CpPart part)
{
    return position_in(board->selection, part) < board->selection->len;
}

void cp_board_select(CpBoard *board, CpPart part)
{
    set_selection(board, &part, 1);
}

void cp_board_select_many(CpBoard *board, const GArray *parts)
{
    set_selection(board, (const CpPart *)parts->data, parts->len);
}

void cp_board_toggle(CpBoard *board, CpPart part)
{
    g_autoptr(GArray) parts = g_array_copy(board->selection);
    if (cp_board_is_selected(board, part))
        g_array_remove_index(parts, position_in(parts, part));
    else
        g_array_append_val(parts, part);
    cp_board_select_many(board, parts);
}

CpLineId cp_declared_state(CpDrawingEdit *edit, const CpSceneState *state)
{
    if (state->line != CP_NO_LINE)
        return state->line;
    return cp_drawing_add_state(edit, state->name, state->centre.x, state->centre.y);
}

void cp_board_move_selection(CpBoard *board, CpDrawingEdit *edit, const CpScene *scene, CpPoint by)
{
    for (guint i = 0; i < board->selection->len; i++) {
        const CpSceneState *state = cp_scene_state(scene, g_array_index(board->selection, CpPart, i).line);
        if (state)
            cp_drawing_move_state(edit, state->line, state->centre.x + by.x, state->centre.y + by.y);
    }
}
