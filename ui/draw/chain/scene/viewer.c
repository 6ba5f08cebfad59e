#include "ui/draw/chain/scene/viewer.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "ui/draw/chain/explain.h"
#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/chain/scene/stages.h"
#include "ui/draw/chain/words.h"

static const CpChainPart NO_PART = {.kind = CP_CHAIN_PART_NONE};

static void set_focus(CpChainViewer *viewer, CpConfiguration focus)
{
    if (cp_configuration_equal(focus, viewer->focus))
        return;
    viewer->focus = focus;
    g_clear_pointer(&viewer->focus_arrows, g_ptr_array_unref);
    if (focus.column != CP_NO_INDEX)
        viewer->focus_arrows = cp_chain_arrows_from(viewer->layout, focus);
}

/* After any change: what is under the pointer, and whose jumps stand out. */
static void refresh(CpChainViewer *viewer)
{
    const gboolean has_selection = viewer->selected.column != CP_NO_INDEX;
    if (has_selection)
        set_focus(viewer, viewer->selected);
    viewer->pointed = viewer->has_pointer ? cp_chain_viewer_hit(viewer, viewer->pointer) : NO_PART;
    if (!has_selection)
        set_focus(viewer, viewer->pointed.kind == CP_CHAIN_PART_NODE ? viewer->pointed.configuration
                                                                     : CP_NO_CONFIGURATION);
}

static void lay_out(CpChainViewer *viewer, const CpChainRequest *request)
{
    CpChainLayout *layout = cp_chain_layout_new(viewer->diagram, request);
    set_focus(viewer, CP_NO_CONFIGURATION);
    viewer->pointed = NO_PART;
    g_clear_pointer(&viewer->arrows, cp_chain_arrows_free);
    g_clear_pointer(&viewer->layout, cp_chain_layout_free);
    viewer->layout = layout;
    viewer->arrows = cp_chain_arrows_new(layout);
    viewer->zoom = CLAMP(request->zoom, 1, layout->max_zoom);
    if (!cp_chain_diagram_has(viewer->diagram, layout->scope, viewer->selected) ||
        (cp_is_all_states(viewer->selected) && !layout->has_overview)) {
        viewer->selected = CP_NO_CONFIGURATION;
        viewer->selected_jump = CP_NO_INDEX;
    }
}

static CpChainRequest present_request(const CpChainViewer *viewer)
{
    const CpChainLayout *layout = viewer->layout;
    return (CpChainRequest){.width = layout->width,
                            .height = layout->height,
                            .zoom = viewer->zoom,
                            .scope = layout->scope,
                            .states = layout->states,
                            .folds = layout->folds};
}

/* Lays out anew, keeping the column at `x` where it is. */
static void lay_out_about(CpChainViewer *viewer, const CpChainRequest *request, double x)
{
    const CpChainSlot held = viewer->layout->slots[cp_chain_slot_at(viewer->layout, x + viewer->scroll.x)];
    const double share = CLAMP((x + viewer->scroll.x - held.left) / held.width, 0, 1);
    lay_out(viewer, request);
    const guint slot = viewer->layout->slot_of_column[held.column];
    CpPoint scroll = viewer->scroll;
    if (slot != CP_NO_INDEX)
        scroll.x = viewer->layout->slots[slot].left + share * viewer->layout->slots[slot].width - x;
    cp_chain_viewer_scroll_to(viewer, scroll);
}

static CpChainStage stage_of(const CpChainDiagram *diagram, const CpDocument *document)
{
    return diagram->lesson != NULL ? cp_chain_stage(document) : CP_STAGE_CHAIN;
}

CpChainViewer *cp_chain_viewer_new(CpChainDiagram *diagram, const CpDocument *document, double width,
                                   double height)
{
    CpChainViewer *viewer = g_new(CpChainViewer, 1);
    *viewer = (CpChainViewer){.diagram = diagram,
                              .stage = stage_of(diagram, document),
                              .selected = CP_NO_CONFIGURATION,
                              .selected_jump = CP_NO_INDEX,
                              .focus = CP_NO_CONFIGURATION};
    g_autofree gboolean *folds = cp_chain_folds(document, diagram->chain);
    const CpChainRequest request = cp_chain_request(document, folds, width, fmax(height, 1));
    lay_out(viewer, &request);
    const CpChainLayout *layout = viewer->layout;
    const double start_y =
        layout->has_overview ? 0 : cp_chain_centre(layout, cp_chain_start(diagram->chain)).y;
    cp_chain_viewer_scroll_to(viewer, (CpPoint){0, start_y - (layout->lanes_top + layout->lanes_bottom) / 2});
    return viewer;
}

void cp_chain_viewer_free(CpChainViewer *viewer)
{
    set_focus(viewer, CP_NO_CONFIGURATION);
    cp_chain_arrows_free(viewer->arrows);
    cp_chain_layout_free(viewer->layout);
    cp_chain_diagram_free(viewer->diagram);
    g_free(viewer);
}

/* The configuration of one chain that has the same state and counter value as one of another. */
static CpConfiguration counterpart(const CpChain *chain, const CpChain *other, CpConfiguration original)
{
    if (original.column >= other->n_columns || cp_is_all_states(original) ||
        other->phases[original.phase].steps_to_go != 0)
        return CP_NO_CONFIGURATION;
    const guint state = cp_model_find_state(chain->model, other->model->states[original.phase].name);
    for (guint column = 0; state != CP_NO_INDEX && column < chain->n_columns; column++) {
        if (fmpz_equal(chain->columns[column].counter, other->columns[original.column].counter))
            return (CpConfiguration){column, state};
    }
    return CP_NO_CONFIGURATION;
}

void cp_chain_viewer_continue(CpChainViewer *viewer, const CpChainViewer *earlier)
{
    viewer->selected = counterpart(viewer->diagram->chain, earlier->diagram->chain, earlier->selected);
    CpChainRequest request = present_request(viewer);
    request.zoom = earlier->zoom;
    lay_out(viewer, &request);
    cp_chain_viewer_scroll_to(viewer, earlier->scroll);
}

void cp_chain_viewer_configure(CpChainViewer *viewer, const CpDocument *document)
{
    const CpChain *chain = viewer->diagram->chain;
    viewer->stage = stage_of(viewer->diagram, document);
    refresh(viewer);
    g_autofree gboolean *folds = cp_chain_folds(document, chain);
    CpChainRequest request = present_request(viewer);
    if (request.scope == cp_chain_scope(document) && request.states == cp_chain_states(document) &&
        (chain->n_bands == 0 || memcmp(folds, request.folds, chain->n_bands * sizeof(gboolean)) == 0))
        return;
    request.scope = cp_chain_scope(document);
    request.states = cp_chain_states(document);
    request.folds = folds;
    lay_out_about(viewer, &request, viewer->has_pointer ? viewer->pointer.x : request.width / 2);
}

void cp_chain_viewer_resize(CpChainViewer *viewer, double width, double height)
{
    CpChainRequest request = present_request(viewer);
    if (request.width == width && request.height == height)
        return;
    request.width = width;
    request.height = fmax(height, 1);
    lay_out_about(viewer, &request, viewer->layout->gutter);
}

void cp_chain_viewer_scroll_to(CpChainViewer *viewer, CpPoint scroll)
{
    const CpPoint overflow = viewer->layout->overflow;
    viewer->scroll = (CpPoint){round(CLAMP(scroll.x, 0, overflow.x)), round(CLAMP(scroll.y, 0, overflow.y))};
    refresh(viewer);
}

void cp_chain_viewer_zoom(CpChainViewer *viewer, double factor, double x)
{
    CpChainRequest request = present_request(viewer);
    request.zoom *= factor;
    lay_out_about(viewer, &request, x);
}

static CpChainPart hit_lanes(CpChainViewer *viewer, CpPoint at)
{
    const CpChainLayout *layout = viewer->layout;
    const CpConfiguration node = cp_chain_node_at(layout, at, 2);
    if (node.column != CP_NO_INDEX)
        return (CpChainPart){.kind = CP_CHAIN_PART_NODE, .configuration = node};
    const CpChainArrow *arrow = NULL;
    if (viewer->selected.column != CP_NO_INDEX)
        arrow = cp_chain_arrow_at(viewer->focus_arrows, at);
    if (arrow == NULL) {
        g_autoptr(GPtrArray) in_view =
            cp_chain_arrows_within(viewer->arrows, cp_chain_visible(layout, viewer->scroll));
        arrow = cp_chain_arrow_at(in_view, at);
    }
    if (arrow)
        return (CpChainPart){.kind = CP_CHAIN_PART_JUMP, .arrow = arrow};

    const CpChainSlot *slot = &layout->slots[cp_chain_slot_at(layout, at.x)];
    const CpChainLane *lane = &layout->lanes[cp_chain_lane_at(layout, at.y)];
    if (slot->is_detailed || fabs(at.y - lane->y) > lane->radius + 2)
        return NO_PART;
    /* A closed fold opens at the end that is nearer. */
    if (slot->is_closed)
        slot = &layout->slots[at.x <= slot->x + CP_CHAIN_FOLD_RADIUS ? slot->first : slot->last];
    return (CpChainPart){.kind = CP_CHAIN_PART_RIBBON, .configuration = {slot->column, lane->phase}};
}

CpChainPart cp_chain_viewer_hit(CpChainViewer *viewer, CpPoint point)
{
    const CpChainLayout *layout = viewer->layout;
    const CpPoint at = cp_point_add(point, viewer->scroll);
    const CpChainSlot *slot = &layout->slots[cp_chain_slot_at(layout, at.x)];
    if (viewer->stage != CP_STAGE_CHAIN || point.x < layout->gutter || at.x < slot->left ||
        at.x > slot->left + slot->width + 1e-3 || point.y < layout->top || point.y > layout->lanes_bottom)
        return NO_PART;
    if (point.y >= layout->lanes_top)
        return hit_lanes(viewer, at);
    const guint band = cp_chain_band_of(layout->chain, slot->column);
    if (band == CP_NO_INDEX || point.y > layout->run_top + 4)
        return NO_PART;
    if (point.y < layout->pieces_top || layout->folds[band] || layout->chain->is_plain)
        return (CpChainPart){.kind = CP_CHAIN_PART_BAND, .index = band};
    return (CpChainPart){.kind = CP_CHAIN_PART_PIECE, .index = layout->chain->columns[slot->column].piece};
}

void cp_chain_viewer_point(CpChainViewer *viewer, const CpPoint *point)
{
    viewer->has_pointer = point != NULL;
    if (point)
        viewer->pointer = *point;
    refresh(viewer);
}

/* The least scroll that brings a position within a range that starts at `from`. */
static double scroll_to_show(double scroll, double position, double from, double to, double margin)
{
    margin = fmin(margin, (to - from) / 2);
    return fmin(fmax(scroll, position + margin - to), position - margin - from);
}

static void reveal(CpChainViewer *viewer, CpConfiguration configuration)
{
    const double side_margin = 140; /* enough for a neighbour and its labels */
    const double x = cp_chain_centre(viewer->layout, configuration).x - viewer->scroll.x;
    while (!cp_chain_slot_of(viewer->layout, configuration)->is_detailed &&
           !cp_chain_is_folded(viewer->layout, configuration.column) &&
           viewer->zoom < viewer->layout->max_zoom) {
        CpChainRequest request = present_request(viewer);
        request.zoom *= CLAMP(70 / cp_chain_slot_of(viewer->layout, configuration)->width, 1.3, 3);
        lay_out(viewer, &request);
    }
    const CpChainLayout *layout = viewer->layout;
    const CpPoint centre = cp_chain_centre(layout, configuration);
    cp_chain_viewer_scroll_to(
        viewer,
        (CpPoint){scroll_to_show(centre.x - x, centre.x, layout->gutter, layout->width, side_margin),
                  scroll_to_show(viewer->scroll.y, centre.y, layout->lanes_top, layout->lanes_bottom, 20)});
}

void cp_chain_viewer_select(CpChainViewer *viewer, CpConfiguration configuration)
{
    const gboolean is_shown = cp_chain_diagram_has(viewer->diagram, viewer->layout->scope, configuration);
    viewer->selected = is_shown ? configuration : CP_NO_CONFIGURATION;
    viewer->selected_jump = CP_NO_INDEX;
    if (configuration.column != CP_NO_INDEX)
        reveal(viewer, configuration);
    refresh(viewer);
}

/* A slot always holds some configuration. */
static CpConfiguration nearest_in_slot(const CpChainLayout *layout, guint slot, guint lane)
{
    CpConfiguration found = CP_NO_CONFIGURATION;
    for (guint distance = 0; found.column == CP_NO_INDEX && distance < layout->n_lanes; distance++) {
        if (distance <= lane)
            found = cp_chain_crossing(layout, slot, lane - distance);
        if (found.column == CP_NO_INDEX && lane + distance < layout->n_lanes)
            found = cp_chain_crossing(layout, slot, lane + distance);
    }
    return found;
}

void cp_chain_viewer_step(CpChainViewer *viewer, int slots, int lanes)
{
    const CpChainLayout *layout = viewer->layout;
    if (viewer->selected.column == CP_NO_INDEX) {
        cp_chain_viewer_select(viewer, cp_chain_start(layout->chain));
        return;
    }
    const int slot = (int)layout->slot_of_column[viewer->selected.column];
    guint lane = cp_chain_lane_of(layout, viewer->selected) - layout->lanes;
    CpConfiguration next = CP_NO_CONFIGURATION;
    if (lanes == 0)
        next = nearest_in_slot(layout, CLAMP(slot + slots, 0, (int)layout->n_slots - 1), lane);
    for (lane += lanes; next.column == CP_NO_INDEX && lane < layout->n_lanes; lane += lanes)
        next = cp_chain_crossing(layout, slot, lane);
    if (next.column != CP_NO_INDEX)
        cp_chain_viewer_select(viewer, next);
}

void cp_chain_viewer_step_jump(CpChainViewer *viewer, int step)
{
    if (viewer->selected.column == CP_NO_INDEX)
        cp_chain_viewer_step(viewer, 0, 0);
    const guint n = viewer->focus_arrows ? viewer->focus_arrows->len : 0;
    if (n == 0)
        return;
    if (viewer->selected_jump == CP_NO_INDEX)
        viewer->selected_jump = step > 0 ? 0 : n - 1;
    else
        viewer->selected_jump = (viewer->selected_jump + n + step) % n;
}

static const CpChainArrow *selected_arrow(const CpChainViewer *viewer)
{
    const gboolean has_jump =
        viewer->focus_arrows != NULL && viewer->selected_jump < viewer->focus_arrows->len;
    return has_jump ? viewer->focus_arrows->pdata[viewer->selected_jump] : NULL;
}

void cp_chain_viewer_follow_jump(CpChainViewer *viewer)
{
    const CpChainArrow *arrow = selected_arrow(viewer);
    if (arrow)
        cp_chain_viewer_select(viewer, arrow->jump.to);
}

static char *explain_fold(const CpChainLayout *layout, const CpChainSlot *slot)
{
    const CpChainColumn *columns = layout->chain->columns;
    g_autofree char *range =
        cp_chain_short_range(layout->chain, columns[layout->slots[slot->first].column].counter,
                             columns[layout->slots[slot->last].column].counter);
    return g_strdup_printf(_("%s\n%u folded columns."), range, slot->last - slot->first + 1);
}

static char *explain_arrow(const CpChainLayout *layout, const CpChainArrow *arrow)
{
    const CpChainSlot *fold = cp_chain_slot_of(layout, arrow->jump.to);
    return arrow->sum != NULL
               ? cp_chain_explain_jumps_into(layout->chain, &arrow->jump, layout->slots[fold->first].column,
                                             layout->slots[fold->last].column)
               : cp_chain_explain_jump(layout->chain, &arrow->jump);
}

static char *explain_pointed(const CpChainViewer *viewer)
{
    const CpChainLayout *layout = viewer->layout;
    const CpChainPart *part = &viewer->pointed;
    g_autofree char *text = NULL;
    switch (part->kind) {
    case CP_CHAIN_PART_NONE:
        return NULL;
    case CP_CHAIN_PART_NODE:
        return cp_chain_explain_configuration(viewer->diagram, layout->scope, part->configuration);
    case CP_CHAIN_PART_RIBBON:
        text = cp_chain_slot_of(layout, part->configuration)->is_closed
                   ? explain_fold(layout, cp_chain_slot_of(layout, part->configuration))
                   : cp_chain_explain_configuration(viewer->diagram, layout->scope, part->configuration);
        return g_strconcat(text,
                           cp_chain_is_folded(layout, part->configuration.column) ? _("\nClick to unfold.")
                                                                                  : _("\nClick to open."),
                           NULL);
    case CP_CHAIN_PART_JUMP:
        return explain_arrow(layout, part->arrow);
    case CP_CHAIN_PART_BAND:
        text = cp_chain_explain_band(viewer->diagram, part->index);
        return g_strconcat(text, layout->folds[part->index] ? _("\nClick to unfold.") : _("\nClick to fold."),
                           NULL);
    case CP_CHAIN_PART_PIECE:
        return cp_chain_explain_piece(layout->chain, part->index);
    }
    g_return_val_if_reached(NULL);
}

char *cp_chain_viewer_explain(const CpChainViewer *viewer)
{
    if (viewer->stage != CP_STAGE_CHAIN) {
        g_autofree char *sentence =
            cp_chain_stage_sentence(viewer->diagram->lesson, viewer->diagram->chain, viewer->stage);
        return g_strdup_printf(_("Stage %d of %d\n%s\n%s"), viewer->stage + 1, CP_STAGE_CHAIN,
                               cp_chain_stage_title(viewer->stage), sentence);
    }
    if (viewer->pointed.kind != CP_CHAIN_PART_NONE)
        return explain_pointed(viewer);
    if (selected_arrow(viewer))
        return cp_chain_explain_jump(viewer->layout->chain, &selected_arrow(viewer)->jump);
    if (viewer->selected.column != CP_NO_INDEX)
        return cp_chain_explain_configuration(viewer->diagram, viewer->layout->scope, viewer->selected);
    return NULL;
}

/* As large as lets all the rows fit, so that those already shown hold still. */
static void paint_stages(const CpChainViewer *viewer, cairo_t *cr, const CpTheme *theme)
{
    const double margin = 16, largest = 1.5, narrowest = 420;
    const double width = viewer->layout->width - 2 * margin, height = viewer->layout->height - 2 * margin;
    const double whole =
        cp_chain_stages_height(viewer->diagram, CP_STAGE_JUMPS, fmax(width / largest, narrowest));
    const double scale = CLAMP(fmin(height / whole, width / narrowest), 1, largest);
    cairo_save(cr);
    cairo_translate(cr, margin, margin);
    cairo_scale(cr, scale, scale);
    cp_chain_paint_stages(cr, viewer->diagram, viewer->stage, theme, fmax(width / scale, narrowest / 2),
                          height / scale + 1);
    cairo_restore(cr);
}

void cp_chain_viewer_paint(CpChainViewer *viewer, cairo_t *cr, const CpTheme *theme)
{
    if (viewer->stage != CP_STAGE_CHAIN) {
        paint_stages(viewer, cr, theme);
        return;
    }
    const CpChainLayout *layout = viewer->layout;
    g_autoptr(GPtrArray) in_view =
        cp_chain_arrows_within(viewer->arrows, cp_chain_visible(layout, viewer->scroll));
    const CpChainPartKind pointed = viewer->pointed.kind;
    cairo_set_tolerance(cr, 0.25); /* coarser curves than this would show */
    cp_chain_paint(cr, &(CpChainScene){.layout = layout,
                                       .theme = theme,
                                       .scroll = viewer->scroll,
                                       .arrows = in_view,
                                       .focus = viewer->focus,
                                       .focus_arrows = viewer->focus_arrows,
                                       .pointed = pointed == CP_CHAIN_PART_JUMP ? viewer->pointed.arrow
                                                                                : selected_arrow(viewer)});
    /* A bubble beside a node would hide the jumps that pointing at it brings out. */
    g_autofree char *text = pointed == CP_CHAIN_PART_NODE ? NULL : explain_pointed(viewer);
    CpPoint above = viewer->pointer;
    if (pointed == CP_CHAIN_PART_JUMP)
        above.y = fmax(viewer->pointed.arrow->bounds.y - viewer->scroll.y - 4, layout->lanes_top);
    if (text)
        cp_paint_bubble(cr, theme, text, above, (CpRect){0, 0, layout->width, layout->height});
}
