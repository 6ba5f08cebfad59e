#include "ui/draw/chain/figure/tikz.h"

#include <math.h>
#include <string.h>

#include "core/text/escape.h"
#include "core/text/typeset.h"
#include "ui/draw/chain/scene/labels.h"
#include "ui/draw/chain/scene/node.h"
#include "ui/draw/chain/scene/notes.h"
#include "ui/draw/chain/words.h"

/* Coordinates are whole numbers, which no locale spells otherwise. */
static const char OPENING[] = "\\begin{tikzpicture}[x=0.75pt, y=-0.75pt, >=Stealth, font=\\small,\n"
                              "  named/.style={state, fill=white, minimum size=9mm, inner sep=1pt},\n"
                              "  plain/.style={state, fill=white, minimum size=#1, inner sep=0pt},\n"
                              "  chance/.style={inner sep=1.5pt, font=\\footnotesize},\n"
                              "  band/.style={fill=black!5, rounded corners},\n"
                              "  note/.style={black!60, font=\\scriptsize}]\n";

enum {
    MAX_NAMED_CHARACTERS = 5,
    LEAST_NAMED_LANE = 60,
    LEAST_NAMED_SLOT = 66,
    LEAST_WORDED_RIBBON = 70,
};

static void append_math(GString *out, const char *text)
{
    g_autofree char *math = cp_typeset_latex(text);
    g_string_append(out, math);
}

static void append_lane_name(GString *out, const CpChain *chain, guint phase)
{
    g_autofree char *name = cp_chain_lane_label(chain, phase);
    g_autofree char *escaped = cp_escape_latex(name);
    if (phase != CP_ALL_STATES && chain->phases[phase].steps_to_go != 0)
        append_math(out, name);
    else
        g_string_append_printf(out, "\\textit{%s}", escaped);
}

static void append_node_name(GString *out, const CpChain *chain, CpConfiguration node)
{
    if (cp_chain_is_sink(chain, node.column))
        g_string_append(out, node.column == cp_chain_sink(chain, CP_CHAIN_WON).column ? "(goal)" : "(sink)");
    else if (cp_is_all_states(node))
        g_string_append_printf(out, "(all-c%u)", node.column);
    else
        g_string_append_printf(out, "(s%u-c%u)", node.phase, node.column);
}

/* As in the paper, a node holds its state and counter value, provided that all of them fit. */
static gboolean names_fit(const CpChainLayout *layout)
{
    glong lane_length = 0, column_length = 0;
    for (const CpChainLane *lane = layout->lanes; lane < layout->lanes + layout->n_lanes; lane++) {
        g_autofree char *name = cp_chain_lane_label(layout->chain, lane->phase);
        lane_length = MAX(lane_length, g_utf8_strlen(name, -1));
        if (lane->kind != CP_LANE_STATE || lane->height < LEAST_NAMED_LANE)
            return FALSE;
    }
    for (const CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
        if (!slot->is_detailed || cp_chain_is_sink(layout->chain, slot->column))
            continue;
        if (slot->width < LEAST_NAMED_SLOT)
            return FALSE;
        g_autofree char *label = cp_chain_column_label(layout->chain, slot->column);
        column_length = MAX(column_length, g_utf8_strlen(label, -1));
    }
    return lane_length + column_length <= MAX_NAMED_CHARACTERS;
}

static void write_bands(GString *out, const CpChainLayout *layout)
{
    g_string_append(out, "  % Intervals\n");
    for (guint band = 0; band < layout->chain->n_bands; band++) {
        const CpChainSpan span = layout->bands[band];
        if (span.right - span.left < 24)
            continue;
        g_autofree char *label = cp_chain_band_label(layout->chain, band);
        g_string_append_printf(
            out, "  \\path[band] (%.0f,%.0f) rectangle (%.0f,%.0f);\n  \\node at (%.0f,%.0f) {$",
            span.left + 3, layout->lanes_top - 30, span.right - 3, layout->lanes_bottom,
            (span.left + span.right) / 2, layout->lanes_top - 15);
        append_math(out, label);
        g_string_append(out, "$};\n");
    }
}

static void write_axes(GString *out, const CpChainLayout *layout)
{
    g_string_append(out, "  % States and counter values\n");
    for (const CpChainLane *lane = layout->lanes; lane < layout->lanes + layout->n_lanes; lane++) {
        g_string_append_printf(out, "  \\node[left] at (%.0f,%.0f) {$", layout->slots[0].left, lane->y);
        append_lane_name(out, layout->chain, lane->phase);
        g_string_append(out, "$};\n");
    }
    for (const CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
        if (!slot->is_detailed || cp_chain_is_sink(layout->chain, slot->column))
            continue;
        g_autofree char *label = cp_chain_column_label(layout->chain, slot->column);
        g_string_append_printf(out, "  \\node[font=\\scriptsize] at (%.0f,%.0f) {$", slot->x,
                               layout->lanes_bottom + 14);
        append_math(out, label);
        g_string_append(out, "$};\n");
    }
}

static void write_ribbons(GString *out, const CpChainLayout *layout)
{
    for (guint i = 0; i < layout->n_slots; i++) {
        if (layout->slots[i].is_detailed)
            continue;
        const guint first = i;
        while (i + 1 < layout->n_slots && !layout->slots[i + 1].is_detailed)
            i++;
        const double left = layout->slots[first].left, right = layout->slots[i].left + layout->slots[i].width;
        g_string_append(out, "  % Columns left out\n");
        for (const CpChainLane *lane = layout->lanes; lane < layout->lanes + layout->n_lanes; lane++)
            g_string_append_printf(out, "  \\node at (%.0f,%.0f) {$\\cdots$};\n", (left + right) / 2,
                                   lane->y);
        const gboolean is_wide = right - left >= LEAST_WORDED_RIBBON;
        g_string_append_printf(out, "  \\node[note] at (%.0f,%.0f) {%u more};\n", (left + right) / 2,
                               layout->lanes_bottom + (is_wide ? 14 : 27), i - first + 1);
    }
}

static void write_node(GString *out, const CpChainLayout *layout, CpConfiguration node, gboolean is_named)
{
    const CpChain *chain = layout->chain;
    const gboolean is_sink = cp_chain_is_sink(chain, node.column);
    const CpNodeShape shape = cp_chain_node_look(layout, node).shape;
    const CpPoint centre = cp_chain_centre(layout, node);
    if (is_named)
        g_string_append(out, "  \\node[named");
    else
        g_string_append_printf(out, "  \\node[plain=%.0fpt", 1.4 * cp_chain_lane_of(layout, node)->radius);
    g_string_append_printf(out, "%s%s] ",
                           shape == CP_NODE_ABSORBING     ? ", accepting"
                           : shape == CP_NODE_NEXT_PERIOD ? ", dashed"
                                                          : "",
                           !cp_configuration_equal(node, cp_chain_start(chain)) ? ""
                           : layout->has_overview ? ", initial left, initial text="
                                                  : ", initial above, initial text=");
    append_node_name(out, chain, node);
    g_string_append_printf(out, " at (%.0f,%.0f) {", centre.x, centre.y);
    if (is_sink) {
        g_string_append(out,
                        node.column == cp_chain_sink(chain, CP_CHAIN_WON).column ? "$\\top$" : "$\\bot$");
    } else if (is_named) {
        g_autofree char *counter = cp_chain_column_label(chain, node.column);
        g_string_append_c(out, '$');
        append_lane_name(out, chain, node.phase);
        g_string_append(out, ", ");
        append_math(out, counter);
        g_string_append_c(out, '$');
    }
    g_string_append(out, "};\n");
}

static void write_notes(GString *out, const CpChainLayout *layout, guint lane_index)
{
    const CpChainLane *lane = &layout->lanes[lane_index];
    for (guint row = 0; lane->notes_height > 0 && row < cp_chain_n_note_rows(layout); row++) {
        g_autofree char *name = cp_escape_latex(cp_chain_note_name(layout, row));
        const double y = cp_chain_note_y(lane, row);
        g_string_append_printf(out, "  \\node[note, left] at (%.0f,%.0f) {%s};\n", layout->slots[0].left, y,
                               name);
        for (guint slot = 0; slot < layout->n_slots; slot++) {
            g_autofree char *note = cp_chain_note(layout, cp_chain_crossing(layout, slot, lane_index), row);
            if (note == NULL)
                continue;
            g_string_append_printf(
                out, "  \\node[note, text=black, fill=black!5, inner sep=1pt] at (%.0f,%.0f) {$",
                layout->slots[slot].x, y);
            append_math(out, note);
            g_string_append(out, "$};\n");
        }
    }
}

static const char *label_side(const CpChainArrow *arrow)
{
    const double left = cp_chain_label_shift(arrow);
    return fabs(left) < 1 ? "fill=white" : left > 0 ? "auto=left" : "auto=right";
}

static void write_edge(GString *out, const CpChainLayout *layout, const CpChainArrow *arrow)
{
    const CpCurve *curve = &arrow->curve;
    const gboolean is_dashed = arrow->is_stub || cp_chain_period_step(layout->chain, &arrow->jump) != 0;
    g_string_append_printf(out, "  \\path[->%s] ",
                           arrow->jump.is_reset ? ", densely dotted"
                           : is_dashed          ? ", dashed"
                                                : "");
    if (cp_chain_slot_of(layout, arrow->jump.from)->is_detailed)
        append_node_name(out, layout->chain, arrow->jump.from);
    else
        g_string_append_printf(out, "(%.0f,%.0f)", curve->from.x, curve->from.y);
    g_string_append(out, " edge");
    if (cp_configuration_equal(arrow->jump.from, arrow->jump.to)) {
        g_string_append(out, arrow->jump.is_reset ? "[out=150, in=105, loop]" : "[out=115, in=65, loop]");
    } else if (arrow->bend != 0) {
        const double reach = fmin(cp_point_distance(curve->from, curve->to) / 3, 45),
                     lift = fabs(arrow->bend) * 1.1;
        g_string_append_printf(out, "[bend %s=%.0f, distance=%.0fpt]", arrow->bend > 0 ? "left" : "right",
                               atan2(lift, reach) * 180 / G_PI * 0.8, 0.75 * hypot(lift, reach));
    }
    if (arrow->label) {
        g_string_append_printf(out, " node[chance, %s, pos=0.%02.0f] {$", label_side(arrow),
                               100 * fmin(arrow->label_position, 0.83));
        append_math(out, arrow->label);
        g_string_append(out, "$}");
    }
    g_string_append_c(out, ' ');
    if (!arrow->is_stub && cp_chain_slot_of(layout, arrow->jump.to)->is_detailed)
        append_node_name(out, layout->chain, arrow->jump.to);
    else
        g_string_append_printf(out, "(%.0f,%.0f)", curve->to.x, curve->to.y);
    g_string_append_c(out, ';');
    if (arrow->label == NULL) {
        g_autofree char *unplaced = cp_chain_jump_label(layout->chain, &arrow->jump, arrow->is_stub);
        g_string_append(out, " % ");
        append_math(out, unplaced);
    }
    g_string_append_c(out, '\n');
}

void cp_chain_write_tikz(GString *out, const CpChainLayout *layout, const GPtrArray *arrows)
{
    const gboolean is_named = names_fit(layout);
    g_string_append(out, OPENING);
    write_bands(out, layout);
    if (!is_named)
        write_axes(out, layout);
    write_ribbons(out, layout);
    g_string_append(out, "  % Configurations; the absorbing ones have two rings\n");
    for (guint slot = 0; slot < layout->n_slots; slot++) {
        for (guint lane = 0; layout->slots[slot].is_detailed && lane < layout->n_lanes; lane++) {
            const CpConfiguration node = cp_chain_crossing(layout, slot, lane);
            if (node.column != CP_NO_INDEX)
                write_node(out, layout, node, is_named);
        }
    }
    g_string_append(out, layout->is_thinned ? "  % The likeliest short jumps\n" : "  % Jumps\n");
    for (guint i = 0; i < arrows->len; i++)
        write_edge(out, layout, arrows->pdata[i]);
    for (guint lane = 0; lane < layout->n_lanes; lane++)
        write_notes(out, layout, lane);
    g_string_append(out, "\\end{tikzpicture}\n");
}
