#include "ui/draw/chain/scene/rows.h"

#include <math.h>

#include "core/model/choices.h"
#include "ui/draw/chain/scene/legend.h"
#include "ui/draw/chain/scene/notes.h"

static const double MARGIN = 10;
static const double TITLE_HEIGHT = 42, PIECES_HEIGHT = 20, AXIS_HEIGHT = 38, WRAP_HEIGHT = 44;
static const double SCHEME_HEIGHT = 72, TALLEST_SCHEME = 150;
static const double LEAST_LANE = 23, EASY_LANE = 100, TALLEST_LANE = 170;
static const double THIN_SHARE = 0.5, LEAST_THIN_SHARE = 0.12, MOST_THIN_UNITS = 8;
static const double EASY_LANES_HEIGHT = 620;
static const double FIGURE_LANES_HEIGHT = 190, TALLEST_FIGURE_LANE = 84, FIGURE_ARCS_HEIGHT = 27;
static const double LEAST_NOTED_LANE = 48, LEAST_LEGEND_HEIGHT = 400;

/* The height of a thin lane, as a share of a state's. Many of them close up to leave the states in view. */
static double choose_thin_share(guint n_thin)
{
    return fmax(LEAST_THIN_SHARE, fmin(THIN_SHARE, MOST_THIN_UNITS / MAX(n_thin, 1)));
}

static void place_lanes(CpChainLayout *layout, double unit, double thin_share)
{
    const double notes = cp_chain_n_note_rows(layout) * CP_CHAIN_NOTE_HEIGHT;
    /* Narrow columns have smaller nodes, which leaves their arrows some length. */
    const double pitch = cp_chain_slot_of(layout, cp_chain_start(layout->chain))->width;
    const double usual_radius = CLAMP(pitch / 5, 10, 16);
    double top = layout->lanes_top;
    for (CpChainLane *lane = layout->lanes; lane < layout->lanes + layout->n_lanes; lane++) {
        lane->top = top;
        lane->height = lane->is_thin ? unit * thin_share : unit;
        lane->notes_height = !lane->is_thin && unit - notes >= LEAST_NOTED_LANE ? notes : 0;
        lane->has_notes_on_top = lane == layout->lanes && layout->n_lanes > 1;
        const double clear = lane->height - lane->notes_height;
        const double largest = lane->is_thin              ? (layout->is_figure ? 5 : 8)
                               : layout->is_figure        ? 7
                               : layout->extent->is_dense ? 11
                                                          : usual_radius;
        lane->radius = fmin(clear * (clear < 10 ? 0.45 : 0.3), largest);
        top += lane->height;
    }
}

/* A figure has no bars for its pieces, and no more height than its arrows need. */
static void place_figure_rows(CpChainLayout *layout, guint n_thin, double stretch)
{
    const double notes = cp_chain_n_note_rows(layout) * CP_CHAIN_NOTE_HEIGHT;
    const double thin_share = choose_thin_share(n_thin),
                 n_units = layout->n_lanes - n_thin + n_thin * thin_share;
    const double unit =
        notes + (1 + stretch) * CLAMP(FIGURE_LANES_HEIGHT / n_units,
                                      notes > 0 ? LEAST_NOTED_LANE : LEAST_LANE, TALLEST_FIGURE_LANE);
    layout->top = 1;
    layout->pieces_top = layout->scheme_top =
        layout->top + (cp_model_has_choice(layout->chain->model) ? TITLE_HEIGHT - 5 : TITLE_HEIGHT - 20);
    const gboolean has_up = cp_chain_shows_arcs(layout, CP_JUMP_UP),
                   has_down = cp_chain_shows_arcs(layout, CP_JUMP_DOWN);
    layout->scheme_line = layout->scheme_top + (has_up ? FIGURE_ARCS_HEIGHT : 0);
    layout->lanes_top = layout->scheme_line + (has_down ? FIGURE_ARCS_HEIGHT : 0);
    layout->lanes_bottom = ceil(layout->lanes_top + unit * n_units);
    layout->bottom = layout->lanes_bottom + AXIS_HEIGHT;
    layout->legend_top = layout->bottom + 3 + (layout->chain->is_periodic ? WRAP_HEIGHT + 4 : 0);
    layout->height = layout->legend_top + cp_chain_legend_height(layout);
    place_lanes(layout, unit, thin_share);
}

void cp_chain_place_rows(CpChainLayout *layout, double stretch)
{
    guint n_thin = 0;
    for (guint i = 0; i < layout->n_lanes; i++)
        n_thin += layout->lanes[i].is_thin;
    if (layout->is_figure) {
        place_figure_rows(layout, n_thin, stretch);
        return;
    }
    const double thin_share = choose_thin_share(n_thin),
                 n_units = layout->n_lanes - n_thin + n_thin * thin_share;
    const gboolean is_plain = layout->chain->is_plain,
                   has_arcs = !is_plain && layout->diagram->lesson->n_columns > 1;
    const double notes = cp_chain_n_note_rows(layout) * CP_CHAIN_NOTE_HEIGHT;
    const double wrap = layout->chain->is_periodic ? WRAP_HEIGHT : 0, pieces = is_plain ? 0 : PIECES_HEIGHT;
    const double legend =
        layout->height == 0 || layout->height >= LEAST_LEGEND_HEIGHT ? cp_chain_legend_height(layout) : 0;
    const double fixed = 2 * MARGIN + TITLE_HEIGHT + pieces + AXIS_HEIGHT + wrap + legend;
    const double tallest = TALLEST_LANE * (is_plain ? 1.5 : 1) + notes;
    if (layout->height == 0)
        layout->height =
            fixed + (has_arcs ? 1.5 * SCHEME_HEIGHT : 0) +
            fmax(tallest, n_units * (notes + CLAMP(EASY_LANES_HEIGHT / n_units,
                                                   (notes > 0 ? 2.2 : 1.8) * LEAST_LANE, EASY_LANE)));

    const double room = fmax(layout->height - fixed, LEAST_LANE);
    const gboolean has_scheme =
        has_arcs && room >= 2.4 * SCHEME_HEIGHT && room - SCHEME_HEIGHT >= fmin(n_units, 9) * LEAST_LANE;
    double scheme = has_scheme ? SCHEME_HEIGHT : 0;
    const double unit = CLAMP((room - scheme) / n_units, LEAST_LANE, tallest);
    const double lanes = fmin(unit * n_units, room - scheme);
    if (has_scheme)
        scheme = fmin(room - lanes, TALLEST_SCHEME);

    layout->top = MARGIN + floor((room - lanes - scheme) / 2);
    layout->pieces_top = layout->top + TITLE_HEIGHT;
    layout->scheme_top = layout->pieces_top + pieces;
    layout->lanes_top = floor(layout->scheme_top + scheme);
    layout->scheme_line = (layout->scheme_top + layout->lanes_top) / 2;
    layout->lanes_bottom = ceil(layout->lanes_top + lanes);
    layout->bottom = layout->lanes_bottom + AXIS_HEIGHT;
    layout->legend_top = legend > 0 ? layout->height - MARGIN / 2 - legend : 0;
    layout->overflow.y = floor(unit * n_units - lanes);
    place_lanes(layout, unit, thin_share);
}
