#include "ui/draw/model/layout.h"

#include <math.h>

#include "ui/draw/model/lattice.h"
#include "ui/draw/model/scene.h"

typedef struct {
    CpGraph graph;
    guint start;
    GPtrArray *states; /* their lines */
    double crowding;   /* arrows to other states that leave a state, on average */
} Layout;

gboolean cp_layout_is_needed(const CpModel *model)
{
    for (guint i = 0; i < cp_document_n_lines(model->document); i++) {
        const CpLine *line = cp_document_line(model->document, i);
        if (line->kind == CP_LINE_STATE && !line->state.x.text)
            return TRUE;
    }
    return FALSE;
}

static guint node_of(GHashTable *nodes, CpField name)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(nodes, name.text)) - 1;
}

static void link_nodes(GArray *arcs, GHashTable *linked, guint a, guint b)
{
    const gint64 pair = (gint64)MIN(a, b) * G_MAXINT + MAX(a, b);
    if (g_hash_table_add(linked, g_memdup2(&pair, sizeof pair))) {
        cp_graph_arcs_add(arcs, a, b);
        cp_graph_arcs_add(arcs, b, a);
    }
}

static void layout_init(Layout *layout, const CpDocument *document)
{
    g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
    *layout = (Layout){.states = g_ptr_array_new()};
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind != CP_LINE_STATE)
            continue;
        g_ptr_array_add(layout->states, (gpointer)line);
        g_hash_table_insert(nodes, (char *)line->state.name.text, GUINT_TO_POINTER(layout->states->len));
    }
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    g_autoptr(GHashTable) linked = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_START && node_of(nodes, line->start.state) != CP_NO_INDEX)
            layout->start = node_of(nodes, line->start.state);
        for (guint k = 0; line->kind == CP_LINE_ACTION && k < line->action.n_outcomes; k++) {
            const guint from = node_of(nodes, line->action.state);
            const guint to = node_of(nodes, line->action.outcomes[k].target);
            if (from == CP_NO_INDEX || to == CP_NO_INDEX)
                continue;
            if (from != to)
                link_nodes(arcs, linked, from, to);
            /* The two ends of a fork belong side by side. */
            const guint sibling = k == 1 && line->action.n_outcomes == 2
                                      ? node_of(nodes, line->action.outcomes[0].target)
                                      : CP_NO_INDEX;
            if (sibling != CP_NO_INDEX && sibling != to)
                link_nodes(arcs, linked, sibling, to);
            /* The arrows of a branch have labels of their own, and a dot besides. */
            layout->crowding += (line->action.n_outcomes > 1 ? 1.0 : 0.4) / layout->states->len;
        }
    }
    cp_graph_init(&layout->graph, layout->states->len, arcs);
}

static void layout_clear(Layout *layout)
{
    cp_graph_clear(&layout->graph);
    g_ptr_array_unref(layout->states);
}

/* The more arrows there are, the more room lies between states. */
static CpPoint cell_size(const Layout *layout)
{
    const double steps = CLAMP(8.5 + 2.8 * layout->crowding, 10, 24);
    return (CpPoint){2 * CP_GRID_STEP * round(steps / 2), 2 * CP_GRID_STEP * round(0.8 * steps / 2)};
}

static void place_all(const Layout *layout, CpPoint *points, const CpControl *control)
{
    const guint n = layout->graph.n_nodes;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree CpCell *cells = g_new0(CpCell, n);
    cp_lattice_spread(cells, &layout->graph, layout->start, random, control);
    cp_lattice_tidy(cells, &layout->graph, layout->start, random, control);
    CpCell corner = {G_MAXINT, G_MAXINT};
    for (guint i = 0; i < n; i++)
        corner = (CpCell){MIN(corner.x, cells[i].x), MIN(corner.y, cells[i].y)};
    const CpPoint size = cell_size(layout);
    for (guint i = 0; i < n; i++)
        points[i] = (CpPoint){8 * CP_GRID_STEP + (cells[i].x - corner.x) * size.x / 2,
                              8 * CP_GRID_STEP + (cells[i].y - corner.y) * size.y / 2};
}

/* Each state that has no position takes the free cell nearest to the middle of its neighbours. */
static void place_missing(const Layout *layout, CpPoint *points, guint placed)
{
    const CpPoint size = cell_size(layout), origin = points[placed];
    g_autoptr(GHashTable) occupancy = cp_occupancy_new();
    for (guint i = 0; i < layout->graph.n_nodes; i++) {
        const CpPoint at = {(points[i].x - origin.x) / size.x, (points[i].y - origin.y) / size.y};
        for (int corner = 0; corner < 4 && !isnan(at.x); corner++)
            cp_occupancy_set(occupancy,
                             (CpCell){(int)lround(at.x + (corner & 1 ? 0.3 : -0.3)),
                                      (int)lround(at.y + (corner & 2 ? 0.3 : -0.3))},
                             i);
    }
    for (guint i = 0; i < layout->graph.n_nodes; i++) {
        if (!isnan(points[i].x))
            continue;
        CpPoint wish = origin;
        guint count = 0;
        cp_for_targets (neighbour, &layout->graph, i)
            if (!isnan(points[neighbour].x))
                wish = cp_point_mix(wish, points[neighbour], 1.0 / ++count);
        const CpCell cell = cp_occupancy_claim(occupancy, (wish.x - origin.x) / size.x + 0.1,
                                               (wish.y - origin.y) / size.y + 0.05, i);
        points[i] = (CpPoint){origin.x + cell.x * size.x, origin.y + cell.y * size.y};
    }
}

CpDocument *cp_layout(const CpModel *model, CpLayoutScope scope, const CpControl *control)
{
    Layout layout;
    layout_init(&layout, model->document);
    const guint n = layout.graph.n_nodes;
    g_autofree CpPoint *points = g_new0(CpPoint, n);
    guint placed = CP_NO_INDEX;
    for (guint i = 0; i < n; i++) {
        if (scope == CP_LAYOUT_MISSING &&
            cp_state_position(layout.states->pdata[i], model->constants, &points[i].x, &points[i].y))
            placed = MIN(placed, i);
        else
            points[i] = (CpPoint){NAN, NAN};
    }
    if (placed != CP_NO_INDEX)
        place_missing(&layout, points, placed);
    else if (n > 0)
        place_all(&layout, points, control);

    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(model->document);
    for (guint i = 0; i < n; i++) {
        const CpLine *state = layout.states->pdata[i];
        if (scope == CP_LAYOUT_AFRESH || !state->state.x.text)
            cp_drawing_move_state(edit, state->id, points[i].x, points[i].y);
    }
    for (guint i = 0; scope == CP_LAYOUT_AFRESH && i < cp_document_n_lines(model->document); i++)
        cp_look_reset(cp_drawing_look(edit, cp_document_line(model->document, i)->id));
    layout_clear(&layout);
    CpDocument *laid_out = cp_drawing_edit_finish(edit, NULL);
    return laid_out ? laid_out : cp_document_ref(model->document);
}
