#include "ui/draw/chain/scene/rows.h"

#include <math.h>

#include "core/model/choices.h"
#include "ui/draw/chain/scene/legend.h"
#include "ui/draw/chain/scene/notes.h"

static const double MARGIN = 10;
static const double TITLE_HEIGHT = 42, PIECES_HEIGHT = 20, AXIS_HEIGHT = 38, WRAP_HEIGHT = 36;
static const double SCHEME_HEIGHT = 60, TALLEST_SCHEME = 110;
static const double LEAST_LANE = 23, EASY_LANE = 100, TALLEST_LANE = 170;
static const double THIN_SHARE = 0.5, LEAST_THIN_SHARE = 0.12, MOST_THIN_UNITS = 8;
static const double EASY_LANES_HEIGHT = 620;
static const double FIGURE_LANES_HEIGHT = 190, TALLEST_FIGURE_LANE = 84, FIGURE_ARCS_HEIGHT = 27;
static const double LEAST_NOTED_LANE = 48, LEAST_LEGEND_HEIGHT = 340;
static const double RUN_HEIGHT = 20, FOLDING_ZOOM = 2; /* a chain that zooms no further is never folded */
static const double FIGURE_MEMBER = 13.5, LEAST_MEMBER = 17, LEAST_OVERVIEW = 120;

static double notes_height(const CpChainLayout *layout)
{
    return cp_chain_n_note_rows(layout) * CP_CHAIN_NOTE_HEIGHT;
}

static double title_height(const CpChainLayout *layout)
{
    return cp_model_has_choice(layout->chain->model) ? TITLE_HEIGHT : TITLE_HEIGHT - 15;
}

static guint count_lanes(const CpChainLayout *layout, CpLaneKind kind)
{
    guint count = 0;
    for (guint i = 0; i < layout->n_lanes; i++)
        count += layout->lanes[i].kind == kind;
    return count;
}

/* The height of a wide update's lane, as a share of a state's. Many close up to leave the states in view. */
static double thin_share(const CpChainLayout *layout)
{
    return CLAMP(MOST_THIN_UNITS / MAX(count_lanes(layout, CP_LANE_UPDATE), 1), LEAST_THIN_SHARE, THIN_SHARE);
}

/* How many times as high as a state's the lanes are, without those under an overview. */
static double count_units(const CpChainLayout *layout)
{
    return layout->has_overview ? 1
                                : count_lanes(layout, CP_LANE_STATE) +
                                      count_lanes(layout, CP_LANE_UPDATE) * thin_share(layout);
}

static double largest_radius(const CpChainLayout *layout, CpLaneKind kind)
{
    if (kind == CP_LANE_UPDATE || kind == CP_LANE_MEMBER)
        return layout->is_figure ? 5 : 8;
    /* Narrow columns have smaller nodes, which leaves their arrows some length. */
    const double pitch = cp_chain_slot_of(layout, cp_chain_start(layout->chain))->width;
    return layout->is_figure ? 7 : layout->is_thinned ? 11 : CLAMP(pitch / 5, 10, 16);
}

/* Returns where they end. */
static double place_lanes(CpChainLayout *layout, double unit, double member)
{
    const double notes = notes_height(layout), thin = unit * thin_share(layout);
    double top = layout->lanes_top;
    for (CpChainLane *lane = layout->lanes; lane < layout->lanes + layout->n_lanes; lane++) {
        const gboolean is_main = lane->kind == CP_LANE_STATE || lane->kind == CP_LANE_OVERVIEW;
        lane->top = top;
        lane->height = is_main ? unit : lane->kind == CP_LANE_MEMBER ? member : thin;
        lane->notes_height = is_main && (layout->is_figure || unit - notes >= LEAST_NOTED_LANE) ? notes : 0;
        lane->has_notes_on_top = lane == layout->lanes && cp_chain_n_arrow_lanes(layout) > 1;
        const double clear = lane->height - lane->notes_height;
        lane->y = top + (lane->has_notes_on_top ? lane->notes_height : 0) + clear / 2;
        lane->radius = fmin(clear * (clear < 10                     ? 0.45
                                     : lane->kind == CP_LANE_MEMBER ? 0.35
                                                                    : 0.3),
                            largest_radius(layout, lane->kind));
        top += lane->height;
    }
    return top;
}

/* A figure has no bars for its pieces, and no more height than its arrows need. */
static void place_figure_rows(CpChainLayout *layout, const CpChainRequest *request)
{
    const double notes = notes_height(layout);
    const double clear =
        layout->is_nested
            ? request->headroom.above + request->headroom.below
            : (1 + request->stretch) * CLAMP(FIGURE_LANES_HEIGHT / count_units(layout),
                                             notes > 0 ? LEAST_NOTED_LANE : LEAST_LANE, TALLEST_FIGURE_LANE);
    layout->top = 1;
    layout->pieces_top = layout->run_top = layout->top + title_height(layout) - 5;
    layout->scheme_top = layout->run_top + (layout->shows_run ? RUN_HEIGHT : 0);
    const gboolean has_up = cp_chain_shows_arcs(layout, CP_JUMP_UP),
                   has_down = cp_chain_shows_arcs(layout, CP_JUMP_DOWN);
    layout->scheme_line = layout->scheme_top + (has_up ? FIGURE_ARCS_HEIGHT : layout->shows_run ? 6 : 0);
    layout->lanes_top = layout->scheme_line + (has_down ? FIGURE_ARCS_HEIGHT : 0);
    if (layout->is_nested && (has_up || has_down))
        layout->lanes_top += 6; /* or a label could be read as an arc's */
    layout->lanes_bottom = ceil(place_lanes(layout, notes + clear, FIGURE_MEMBER));
    if (layout->is_nested)
        layout->lanes[0].y = layout->lanes_top + request->headroom.above;
    layout->bottom = layout->lanes_bottom + AXIS_HEIGHT;
    layout->legend_top = layout->bottom + 3 + (layout->chain->is_periodic ? WRAP_HEIGHT : 0);
    layout->height = layout->legend_top + cp_chain_legend_height(layout);
}

static double easy_lanes_height(const CpChainLayout *layout, double tallest)
{
    const double notes = notes_height(layout), n_units = count_units(layout);
    const double unit = CLAMP(EASY_LANES_HEIGHT / n_units, (notes > 0 ? 2.2 : 1.8) * LEAST_LANE, EASY_LANE);
    return fmax(tallest, n_units * (notes + unit)) + count_lanes(layout, CP_LANE_MEMBER) * LEAST_LANE;
}

static void place_screen_rows(CpChainLayout *layout)
{
    const gboolean is_plain = layout->chain->is_plain,
                   has_arcs = !is_plain && layout->diagram->lesson->n_columns > 1;
    const double notes = notes_height(layout), n_units = count_units(layout),
                 n_members = count_lanes(layout, CP_LANE_MEMBER);
    const double wrap = layout->chain->is_periodic ? WRAP_HEIGHT : 0, pieces = is_plain ? 0 : PIECES_HEIGHT;
    const double legend =
        layout->height == 0 || layout->height >= LEAST_LEGEND_HEIGHT ? cp_chain_legend_height(layout) : 0;
    const double fixed = 2 * MARGIN + title_height(layout) + pieces + AXIS_HEIGHT + wrap + legend;
    const double tallest = TALLEST_LANE * (is_plain || n_units == 1 ? 1.5 : 1) + notes;
    /* Its row is kept at every zoom, so that the lanes hold still. */
    const double run = layout->extent->run.n_jumps > 0 && layout->max_zoom > FOLDING_ZOOM ? RUN_HEIGHT : 0;
    if (layout->height == 0)
        layout->height =
            fixed + (has_arcs ? 1.5 * SCHEME_HEIGHT + run : 0) + easy_lanes_height(layout, tallest);

    const double room = fmax(layout->height - fixed, LEAST_LANE);
    const double least_unit = layout->has_overview ? fmin(LEAST_OVERVIEW + notes, room) : LEAST_LANE;
    const gboolean has_scheme = has_arcs && room >= 2.4 * SCHEME_HEIGHT &&
                                room - SCHEME_HEIGHT - run >= fmin(n_units, 9) * least_unit;
    double scheme = has_scheme ? SCHEME_HEIGHT + run : 0;
    const double unit = CLAMP((room - scheme - n_members * LEAST_MEMBER) / n_units, least_unit, tallest);
    const double member = CLAMP((room - scheme - unit) / fmax(n_members, 1), LEAST_MEMBER, 1.4 * LEAST_LANE);
    const double whole = unit * n_units + member * n_members, lanes = fmin(whole, room - scheme);
    if (has_scheme)
        scheme = fmin(room - lanes, TALLEST_SCHEME);

    layout->top = MARGIN + floor((room - lanes - scheme) / 2);
    layout->pieces_top = layout->top + title_height(layout);
    layout->run_top = layout->pieces_top + pieces;
    layout->scheme_top = layout->run_top + (has_scheme ? run : 0);
    layout->lanes_top = floor(layout->run_top + scheme);
    layout->scheme_line = (layout->scheme_top + layout->lanes_top) / 2;
    layout->lanes_bottom = ceil(layout->lanes_top + lanes);
    layout->bottom = layout->lanes_bottom + AXIS_HEIGHT;
    layout->legend_top = legend > 0 ? layout->height - MARGIN / 2 - legend : 0;
    layout->overflow.y = floor(whole - lanes);
    place_lanes(layout, unit, member);
    /* The long way back from each column of the run needs most of a lone lane. */
    if (run > 0 && !layout->is_thinned && cp_chain_n_arrow_lanes(layout) == 1)
        layout->lanes[0].y += (layout->extent->run.direction == CP_JUMP_UP ? -0.14 : 0.14) *
                              (unit - layout->lanes[0].notes_height);
}

void cp_chain_place_rows(CpChainLayout *layout, const CpChainRequest *request)
{
    if (layout->is_figure)
        place_figure_rows(layout, request);
    else
        place_screen_rows(layout);
}
