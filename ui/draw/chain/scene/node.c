#include "ui/draw/chain/scene/node.h"

#include <math.h>

CpLevels cp_chain_levels(const CpChainLayout *layout, CpConfiguration node)
{
    const float *levels = layout->diagram->levels;
    if (!cp_is_all_states(node))
        return (CpLevels){levels[cp_chain_node(layout->chain, node)], 0};
    CpLevels range = {1, 0};
    for (node.phase = 0; node.phase < layout->chain->n_phases; node.phase++) {
        const gsize index = cp_chain_node(layout->chain, node);
        if (layout->extent->has_configuration[index])
            range = (CpLevels){MIN(range.low, levels[index]), MAX(range.high, levels[index])};
    }
    return range;
}

/* Green would call a high cost good. */
CpColour cp_chain_fill_colour(const CpChain *chain, const CpTheme *theme)
{
    return cp_question_is_probability(chain->question) ? theme->good
                                                       : cp_colour_mix(theme->accent, theme->paper, 0.45);
}

/* The part of a disc that lies below a level, which runs from 0 at its bottom to 1 at its top. */
static void path_level(cairo_t *cr, CpPoint centre, double radius, double level)
{
    const double angle = acos(1 - 2 * level);
    cairo_new_sub_path(cr);
    cairo_arc(cr, centre.x, centre.y, radius, G_PI_2 - angle, G_PI_2 + angle);
    cairo_close_path(cr);
}

static void paint_disc(cairo_t *cr, CpPoint centre, double radius, CpColour colour)
{
    cp_colour_use(cr, colour);
    cp_path_circle(cr, centre, radius);
    cp_fill(cr);
}

void cp_chain_paint_node(cairo_t *cr, const CpChain *chain, const CpTheme *theme, CpPoint centre,
                         const CpNodeLook *look)
{
    const double radius = look->radius, level = look->level;
    const gboolean is_next = look->shape == CP_NODE_NEXT_PERIOD, is_pale = look->is_unreached || is_next;
    const CpColour fill = cp_colour_mix(cp_chain_fill_colour(chain, theme), theme->paper, is_pale ? 0.5 : 0);
    const CpColour rim = is_pale ? theme->muted : theme->ink;
    const double rim_width = radius > 10 && !look->is_unreached ? 1.5 : 1, inside = radius - rim_width / 2;

    if (look->is_stacked) {
        const CpPoint behind = {centre.x + 0.3 * radius, centre.y - 0.3 * radius};
        paint_disc(cr, behind, inside + rim_width, rim);
        paint_disc(cr, behind, inside, theme->paper);
    }
    /* Two discs are far cheaper than a stroked circle. */
    if (!is_next)
        paint_disc(cr, centre, inside + rim_width, rim);
    paint_disc(cr, centre, inside, level > 0.999 ? fill : theme->paper);
    if (look->highest_level > level + 0.001) {
        cp_colour_use(cr, cp_colour_mix(fill, theme->paper, 0.55));
        path_level(cr, centre, inside, look->highest_level);
        cp_fill(cr);
    }
    if (level > 0.001 && level <= 0.999) {
        cp_colour_use(cr, fill);
        path_level(cr, centre, inside, level);
        cp_fill(cr);
    }
    if (look->shape != CP_NODE_USUAL) {
        cp_colour_use(cr, rim);
        cairo_set_line_width(cr, rim_width);
        cairo_set_dash(cr, (const double[]){3, 2.5}, is_next ? 2 : 0, 0);
        cp_path_circle(cr, centre, is_next ? radius : radius - fmin(4, radius / 3));
        cp_stroke(cr);
        cairo_set_dash(cr, NULL, 0, 0);
    }
    if (look->symbol != NULL)
        cp_text_paint(cr, look->symbol, centre,
                      &(CpTextStyle){.size = fmax(1.2 * radius, 11), .colour = theme->ink});
}

/* A column is absorbing where all its states are. */
static CpNodeShape shape_of(const CpChainLayout *layout, CpConfiguration node)
{
    if (layout->chain->columns[node.column].kind == CP_COLUMN_NEXT_PERIOD)
        return CP_NODE_NEXT_PERIOD;
    if (!cp_is_all_states(node))
        return cp_chain_is_absorbing(layout->chain, node) ? CP_NODE_ABSORBING : CP_NODE_USUAL;
    g_autoptr(GArray) jumps = cp_chain_diagram_jumps(layout->diagram, layout->scope, node);
    return jumps->len > 0 ? CP_NODE_USUAL : CP_NODE_ABSORBING;
}

CpNodeLook cp_chain_node_look(const CpChainLayout *layout, CpConfiguration node)
{
    const CpChain *chain = layout->chain;
    CpNodeLook look = {.radius = cp_chain_lane_of(layout, node)->radius,
                       .is_unreached = !cp_chain_diagram_has(layout->diagram, CP_CHAIN_REACHABLE, node)};
    if (cp_chain_is_sink(chain, node.column)) {
        look.symbol = cp_chain_sink_name(chain, node.column);
        return look;
    }
    const CpLevels levels = cp_chain_levels(layout, node);
    look.is_stacked = cp_is_all_states(node)
                          ? cp_chain_overview_is_overshot(layout->extent->overview, node.column)
                          : chain->overshoots != NULL && chain->overshoots[cp_chain_node(chain, node)];
    look.level = levels.low;
    look.highest_level = levels.high;
    look.shape = shape_of(layout, node);
    return look;
}

void cp_chain_paint_start_mark(cairo_t *cr, const CpTheme *theme, CpPoint centre, double radius,
                               CpPoint inward)
{
    cp_colour_use(cr, theme->accent);
    /* With no colour, a ring would pass for an absorbing node's. */
    if (theme->is_grey) {
        cp_paint_arrowhead(cr, cp_point_step(centre, inward, -radius - 1), inward, 8);
        return;
    }
    cairo_set_line_width(cr, 2);
    cp_path_circle(cr, centre, radius + 3);
    cp_stroke(cr);
}
