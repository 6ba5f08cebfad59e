#include "ui/draw/chain/scene/paint.h"

#include <math.h>

#include "ui/draw/chain/scene/legend.h"
#include "ui/draw/chain/scene/notes.h"
#include "ui/draw/common/text.h"

static const double RIBBON_STEP = 3; /* between the values that a ribbon shows, at least */
static const double DASHES[] = {5, 3};

CpRect cp_chain_visible(const CpChainLayout *layout, CpPoint scroll)
{
    return (CpRect){layout->gutter + scroll.x, layout->lanes_top + scroll.y, layout->width - layout->gutter,
                    layout->lanes_bottom - layout->lanes_top};
}

/* Filled to each column's value, as the nodes are. */
static void paint_ribbon(cairo_t *cr, const CpChainScene *scene, const CpChainLane *lane, CpChainSpan span)
{
    const CpChainLayout *layout = scene->layout;
    const double height = round(1.7 * lane->radius), top = round(lane->y - height / 2);
    const double left = round(span.left), right = round(span.right);
    cp_colour_use(cr, cp_colour_mix(scene->theme->faint, scene->theme->muted, 0.3));
    if (lane->height >= 10)
        cairo_rectangle(cr, left, top - 1, right - left, height + 2);
    cp_fill(cr);
    cp_colour_use(cr, scene->theme->paper);
    cairo_rectangle(cr, left, top, right - left, height);
    cp_fill(cr);

    /* Steps fall on multiples of RIBBON_STEP, so that they hold still while the view pans. */
    cairo_move_to(cr, left, top + height);
    for (double x = left; x < right;) {
        const CpChainSlot *slot =
            &layout->slots[cp_chain_slot_at(layout, CLAMP(x + 1, span.left, span.right - 1e-6))];
        const double next =
            fmin(right, fmax(round(slot->left + slot->width), RIBBON_STEP * (floor(x / RIBBON_STEP) + 1)));
        const double y =
            top + height * (1 - cp_chain_levels(layout, (CpConfiguration){slot->column, lane->phase}).low);
        cairo_line_to(cr, x, y);
        cairo_line_to(cr, next, y);
        x = next;
    }
    cairo_line_to(cr, right, top + height);
    cp_colour_use(
        cr, cp_colour_mix(cp_chain_fill_colour(layout->chain, scene->theme), scene->theme->paper, 0.25));
    cp_fill(cr);
}

void cp_chain_paint_dots(cairo_t *cr, CpColour colour, CpPoint centre)
{
    cp_colour_use(cr, colour);
    for (int i = -1; i <= 1; i++)
        cp_path_circle(cr, (CpPoint){centre.x + 5.5 * i, centre.y}, 1.3);
    cp_fill(cr);
}

/* About the states that a node of the overview stands for. */
static void paint_sleeve(cairo_t *cr, const CpChainScene *scene, const CpChainSlot *slot)
{
    const CpChainLayout *layout = scene->layout;
    const CpChainLane *first = &layout->lanes[1], *last = &layout->lanes[layout->n_lanes - 1];
    const double half = fmin(first->radius + 3, first->height / 2 + 1);
    cp_path_rounded(cr, (CpRect){slot->x - half, first->y - half, 2 * half, last->y - first->y + 2 * half},
                    half);
    cp_colour_use(cr, cp_colour_mix(scene->theme->paper, scene->theme->muted, 0.22));
    cp_fill(cr);
}

/* What lies under the arrows: folds, and the sleeves of an overview. */
static void paint_grounds(cairo_t *cr, const CpChainScene *scene, CpRect view)
{
    const CpChainLayout *layout = scene->layout;
    const CpChainSlot *slots = layout->slots;
    const guint last_slot = cp_chain_slot_at(layout, view.x + view.width);
    const guint last_lane = cp_chain_lane_at(layout, view.y + view.height);
    for (guint i = cp_chain_slot_at(layout, view.x); i <= last_slot; i++) {
        if (slots[i].is_detailed) {
            if (layout->has_overview && layout->n_lanes > 1 &&
                !cp_chain_is_sink(layout->chain, slots[i].column))
                paint_sleeve(cr, scene, &slots[i]);
            continue;
        }
        const guint first = i;
        i = MIN(slots[i].last, last_slot);
        const CpChainSpan span = {slots[first].left, slots[i].left + slots[i].width};
        for (guint lane = cp_chain_lane_at(layout, view.y); lane <= last_lane; lane++) {
            /* Dots beside the labels of a member's jumps would read as part of them. */
            const gboolean gives_way = slots[i].is_closed && layout->lanes[lane].kind == CP_LANE_MEMBER &&
                                       scene->focus_arrows != NULL && !cp_is_all_states(scene->focus);
            if (gives_way || !cp_chain_fold_has_lane(layout, &slots[i], lane))
                continue;
            if (slots[i].is_closed)
                cp_chain_paint_dots(cr, scene->theme->ink, (CpPoint){slots[i].x, layout->lanes[lane].y});
            else
                paint_ribbon(cr, scene, &layout->lanes[lane], span);
        }
        if (slots[i].is_closed)
            continue;

        /* Columns that are nearly wide enough for nodes show as cells. */
        cp_colour_use(cr, scene->theme->faint);
        for (const CpChainSlot *slot = &slots[first]; slot <= &slots[i]; slot++) {
            if (slot->width >= 8 && slot > &slots[first])
                cairo_rectangle(cr, round(slot->left), view.y, 1, view.height);
        }
        cp_fill(cr);
    }
}

CpColour cp_chain_neutral_colour(const CpTheme *theme, gboolean is_of_overview)
{
    if (is_of_overview)
        return cp_colour_mix(theme->ink, theme->accent, theme->is_grey ? 0 : 0.8);
    /* In grey, the first action is a solid line too. */
    return cp_colour_mix(theme->muted, theme->paper, theme->is_grey ? 0.35 : 0);
}

static CpColour arrow_colour(const CpChainScene *scene, const CpChainArrow *arrow)
{
    if (arrow->action == NULL)
        return cp_chain_neutral_colour(scene->theme, cp_is_all_states(arrow->jump.from));
    return cp_palette_colour(scene->layout->diagram->palette, scene->theme, arrow->action);
}

void cp_chain_use_reset_dashes(cairo_t *cr)
{
    cairo_set_dash(cr, (const double[]){2, 2.5}, 2, 0);
}

static void paint_arrow(cairo_t *cr, const CpChainScene *scene, const CpChainArrow *arrow, double opacity)
{
    const gboolean is_dashed =
        arrow->is_stub || cp_chain_period_step(scene->layout->chain, &arrow->jump) != 0;
    cp_colour_use(cr, cp_colour_alpha(arrow_colour(scene, arrow), opacity));
    cairo_set_line_width(cr, arrow->width);
    /* Pale arrows come by the hundred, and hide coarser smoothing. */
    cairo_set_antialias(cr, opacity < 1 ? CAIRO_ANTIALIAS_FAST : CAIRO_ANTIALIAS_DEFAULT);
    cairo_set_dash(cr, DASHES, is_dashed ? G_N_ELEMENTS(DASHES) : 0, 0);
    cp_palette_use_dashes(cr, scene->layout->diagram->palette, scene->theme, arrow->action);
    if (arrow->jump.is_reset)
        cp_chain_use_reset_dashes(cr);
    cp_paint_arrow(cr, &arrow->curve,
                   scene->layout->is_figure ? 4.5 + 1.6 * arrow->width : 5.5 + 2.2 * arrow->width);
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_DEFAULT);
    cairo_set_dash(cr, NULL, 0, 0);
}

static void paint_label(cairo_t *cr, const CpChainScene *scene, const CpChainArrow *arrow)
{
    const CpChainLayout *layout = scene->layout;
    const CpPoint at = cp_rect_centre(arrow->label_box);
    const guint band = cp_chain_band_of(layout->chain, layout->slots[cp_chain_slot_at(layout, at.x)].column);
    cp_text_paint(
        cr, arrow->label, at,
        &(CpTextStyle){.size = cp_chain_label_size(layout),
                       .colour = scene->theme->ink,
                       .halo = cp_colour_alpha(cp_chain_band_colour(scene->theme, band),
                                               arrow->is_label_crossed || !layout->is_figure ? 0.9 : 0)});
}

static void paint_nodes(cairo_t *cr, const CpChainScene *scene, CpRect view)
{
    const CpChainLayout *layout = scene->layout;
    const guint last_slot = cp_chain_slot_at(layout, view.x + view.width);
    const guint last_lane = cp_chain_lane_at(layout, view.y + view.height);
    for (guint slot = cp_chain_slot_at(layout, view.x); slot <= last_slot; slot++) {
        if (!layout->slots[slot].is_detailed)
            continue;
        for (guint lane = cp_chain_lane_at(layout, view.y); lane <= last_lane; lane++) {
            const CpConfiguration node = cp_chain_crossing(layout, slot, lane);
            if (node.column == CP_NO_INDEX)
                continue;
            const CpNodeLook look = cp_chain_node_look(layout, node);
            cp_chain_paint_node(cr, layout->chain, scene->theme, cp_chain_centre(layout, node), &look);
            cp_chain_paint_notes(cr, layout, scene->theme, node);
        }
    }
}

/* Of the way that an arrowhead points to a node: from above, unless another side has fewer arrows and labels.
 */
static CpPoint clearest_way_in(const CpChainScene *scene, CpPoint centre, double radius)
{
    static const CpPoint ways[] = {
        {0, 1}, {G_SQRT2 / 2, G_SQRT2 / 2}, {-G_SQRT2 / 2, G_SQRT2 / 2}, {0, -1}, {1, 0}};
    const double enough = 5.5;
    CpPoint best = ways[0];
    double widest = 0;
    for (guint w = 0; w < G_N_ELEMENTS(ways) && widest < enough; w++) {
        const CpPoint mark = cp_point_step(centre, ways[w], -radius - 6);
        double gap = enough;
        for (guint i = 0; i < scene->arrows->len; i++) {
            const CpChainArrow *arrow = scene->arrows->pdata[i];
            gap = fmin(gap, cp_curve_distance(&arrow->curve, mark));
            if (arrow->label != NULL)
                gap = fmin(gap, cp_rect_distance(arrow->label_box, mark) + 2);
        }
        if (gap > widest) {
            widest = gap;
            best = ways[w];
        }
    }
    return best;
}

static void paint_marks(cairo_t *cr, const CpChainScene *scene)
{
    const CpChainLayout *layout = scene->layout;
    const CpConfiguration start = cp_chain_start(layout->chain);
    const CpChainLane *lane = cp_chain_lane_of(layout, start);
    const CpPoint centre = cp_chain_centre(layout, start);
    const CpPoint inward = lane->kind == CP_LANE_MEMBER || !scene->theme->is_grey
                               ? (CpPoint){1, 0}
                               : clearest_way_in(scene, centre, lane->radius);
    cp_chain_paint_start_mark(cr, scene->theme, centre,
                              cp_chain_slot_of(layout, start)->is_detailed ? lane->radius : 0, inward);
    if (scene->focus.column != CP_NO_INDEX) {
        cp_colour_use(cr, cp_colour_alpha(scene->theme->accent, 0.3));
        cp_path_circle(cr, cp_chain_centre(layout, scene->focus),
                       cp_chain_lane_of(layout, scene->focus)->radius + 8);
        cp_fill(cr);
    }
}

void cp_chain_paint_lanes(cairo_t *cr, const CpChainScene *scene)
{
    const CpChainLayout *layout = scene->layout;
    const CpRect view = cp_chain_visible(layout, scene->scroll);
    const GPtrArray *front = scene->focus_arrows ? scene->focus_arrows : scene->arrows;
    cairo_save(cr);
    cairo_translate(cr, -scene->scroll.x, -scene->scroll.y);
    if (!layout->is_figure) {
        cairo_rectangle(cr, view.x, view.y, view.width, view.height);
        cairo_clip(cr);
    }
    paint_grounds(cr, scene, view);
    if (scene->pointed) {
        cp_colour_use(cr, cp_colour_alpha(arrow_colour(scene, scene->pointed), 0.25));
        cairo_set_line_width(cr, scene->pointed->width + 8);
        cp_path_curve(cr, &scene->pointed->curve);
        cp_stroke(cr);
    }
    for (guint i = 0; scene->focus_arrows && i < scene->arrows->len; i++) {
        const CpChainArrow *arrow = scene->arrows->pdata[i];
        if (!cp_configuration_equal(arrow->jump.from, scene->focus))
            paint_arrow(cr, scene, arrow, 0.16);
    }
    for (guint i = 0; i < front->len; i++)
        paint_arrow(cr, scene, front->pdata[i],
                    layout->is_thinned && !layout->is_figure && !scene->focus_arrows ? 0.7 : 1);
    paint_marks(cr, scene);
    paint_nodes(cr, scene, view);
    for (guint i = 0; i < front->len; i++) {
        const CpChainArrow *arrow = front->pdata[i];
        if (arrow->label != NULL && cp_rect_overlaps(arrow->label_box, view))
            paint_label(cr, scene, arrow);
        else if (arrow->label == NULL && arrow->wants_label)
            cp_text_leave_out();
    }
    cairo_restore(cr);
}

void cp_chain_paint(cairo_t *cr, const CpChainScene *scene)
{
    cp_chain_paint_frame(cr, scene);
    cp_chain_paint_lanes(cr, scene);
    if (scene->layout->legend_top > 0)
        cp_chain_paint_legend(cr, scene->layout, scene->theme);
}
