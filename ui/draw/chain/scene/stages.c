#include "ui/draw/chain/scene/stages.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "ui/draw/chain/scene/doubling.h"
#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static const double MARGIN = 2, TITLE_WIDTH = 76, ROW_GAP = 12, TEXT_SIZE = 12, SMALL_SIZE = 11;
static const double BOX_HEIGHT = 36, CUT_BOX_HEIGHT = 24, MARK_HEIGHT = 9, COUNT_HEIGHT = 15;
static const double ROOM_FOR_BAND = 105, GAP_WIDTH = 24, LEAST_PIECE = 2.5;

enum {
    MAX_SHOWN_BANDS = 12
};

/* A band, or one of the two sides of the cut in the start's. */
typedef struct {
    guint band, first_piece, end_piece;
    double left, right;
} Part;

typedef struct {
    cairo_t *cr;
    const CpChainDiagram *diagram;
    const CpTheme *theme;
    double width;
    Part parts[MAX_SHOWN_BANDS + 1];
    guint n_parts;
} Painter;

/* The start's, that of the marked piece, the last, and then the first few. */
static gboolean *choose_bands(const CpChainDiagram *diagram, guint count)
{
    const CpChain *chain = diagram->chain;
    const CpChainLesson *lesson = diagram->lesson;
    const guint wanted[] = {lesson->start_band,
                            lesson->piece != CP_NO_INDEX ? chain->pieces[lesson->piece].band : CP_NO_INDEX,
                            chain->n_bands - 1};
    gboolean *is_shown = g_new0(gboolean, chain->n_bands + 1);
    for (guint i = 0; count > 0 && i < G_N_ELEMENTS(wanted) + chain->n_bands; i++) {
        const guint band = i < G_N_ELEMENTS(wanted) ? wanted[i] : i - G_N_ELEMENTS(wanted);
        if (band < chain->n_bands && !is_shown[band]) {
            is_shown[band] = TRUE;
            count--;
        }
    }
    return is_shown;
}

static char *range_label(const CpChain *chain, guint first_piece, guint end_piece)
{
    const CpChainPiece *last = &chain->pieces[end_piece - 1];
    return cp_chain_short_range(chain, chain->pieces[first_piece].from, last->is_open ? NULL : last->to);
}

/* Enough for its labels, and more for a part that has much to show. */
static double wanted_width(const CpChainDiagram *diagram, const Part *part)
{
    const CpTextStyle style = {.size = SMALL_SIZE};
    g_autofree char *range = range_label(diagram->chain, part->first_piece, part->end_piece);
    g_autofree char *choices = cp_chain_band_choices(diagram, part->band);
    const double words =
        fmax(cp_text_width(range, &style), fmin(cp_text_width(choices ? choices : "", &style), 130));
    return 14 + fmax(words, 30 + 12 * MIN(part->end_piece - part->first_piece, 6));
}

static guint count_gaps(const Painter *painter)
{
    guint count = 0, next = 0;
    for (const Part *part = painter->parts; part < painter->parts + painter->n_parts; part++) {
        count += part->band > next;
        next = part->band + 1;
    }
    return count + (next < painter->diagram->chain->n_bands || painter->diagram->chain->is_periodic);
}

static void place_parts(Painter *painter)
{
    const CpChainLesson *lesson = painter->diagram->lesson;
    g_autofree gboolean *is_shown =
        choose_bands(painter->diagram, CLAMP((guint)(painter->width / ROOM_FOR_BAND), 2, MAX_SHOWN_BANDS));
    for (guint band = 0; band < painter->diagram->chain->n_bands; band++) {
        const gboolean is_cut = band == lesson->start_band && lesson->cut_piece != CP_NO_INDEX;
        if (is_cut)
            painter->parts[painter->n_parts++] =
                (Part){band, lesson->first_piece[band], lesson->cut_piece, 0, 0};
        if (is_shown[band])
            painter->parts[painter->n_parts++] =
                (Part){band, is_cut ? lesson->cut_piece : lesson->first_piece[band],
                       lesson->first_piece[band + 1], 0, 0};
    }
    double wanted = 0, left = MARGIN;
    for (guint i = 0; i < painter->n_parts; i++)
        wanted += wanted_width(painter->diagram, &painter->parts[i]);
    const double room = painter->width - 2 * MARGIN - GAP_WIDTH * count_gaps(painter);
    for (guint i = 0, next = 0; i < painter->n_parts; i++) {
        Part *part = &painter->parts[i];
        part->left = left + (part->band > next ? GAP_WIDTH : 0);
        left = part->right = part->left + room * wanted_width(painter->diagram, part) / wanted;
        next = part->band + 1;
    }
}

static gboolean paint_if_it_fits(const Painter *painter, const char *text, CpPoint at, CpColour colour,
                                 double room)
{
    const CpTextStyle style = {.size = SMALL_SIZE, .colour = colour};
    if (cp_text_width(text, &style) > room)
        return FALSE;
    cp_text_paint(painter->cr, text, at, &style);
    return TRUE;
}

static void paint_box(const Painter *painter, CpRect box, guint band, gboolean is_marked)
{
    const CpTheme *theme = painter->theme;
    cairo_rectangle(painter->cr, box.x, box.y, box.width, box.height);
    cp_colour_use(painter->cr, is_marked ? cp_colour_mix(theme->paper, theme->accent, 0.28)
                                         : cp_chain_band_colour(theme, band));
    cp_fill_preserve(painter->cr);
    cp_colour_use(painter->cr, theme->muted);
    cairo_set_line_width(painter->cr, 0.8);
    cp_stroke(painter->cr);
}

/* Dots stand for the bands that there is no room for, and for the later periods. */
static void paint_gaps(const Painter *painter, double y)
{
    double left = MARGIN;
    for (guint i = 0; i <= painter->n_parts; i++) {
        const double right = i < painter->n_parts ? painter->parts[i].left : painter->width - MARGIN;
        if (right - left > GAP_WIDTH / 2)
            cp_chain_paint_dots(painter->cr, painter->theme->ink, (CpPoint){(left + right) / 2, y});
        left = i < painter->n_parts ? painter->parts[i].right : left;
    }
}

static void paint_intervals(const Painter *painter, double top, gboolean is_cut)
{
    const double height = is_cut ? CUT_BOX_HEIGHT : BOX_HEIGHT;
    for (guint i = 0; i < painter->n_parts; i++) {
        const Part *first = &painter->parts[i];
        i += !is_cut && i + 1 < painter->n_parts && first[1].band == first->band;
        const CpRect box = {first->left, top, painter->parts[i].right - first->left, height};
        paint_box(painter, box, first->band, FALSE);
        g_autofree char *range =
            range_label(painter->diagram->chain, first->first_piece, painter->parts[i].end_piece);
        g_autofree char *choices = is_cut ? NULL : cp_chain_band_choices(painter->diagram, first->band);
        const CpPoint centre = cp_rect_centre(box);
        const gboolean has_choices =
            choices != NULL && paint_if_it_fits(painter, choices, (CpPoint){centre.x, centre.y + 8},
                                                painter->theme->muted, box.width - 4);
        if (!paint_if_it_fits(painter, range, (CpPoint){centre.x, centre.y - (has_choices ? 8 : 0)},
                              painter->theme->ink, box.width - 4) ||
            (choices != NULL && !has_choices))
            cp_text_leave_out();
    }
    paint_gaps(painter, top + height / 2);
}

static double piece_size(const CpChainPiece *piece)
{
    cp_auto_fmpz(size);
    fmpz_sub(size, piece->to, piece->from);
    return piece->is_open ? 1 : fmpz_get_d(size) + 1;
}

static void paint_start(const Painter *painter, double top)
{
    const CpChain *chain = painter->diagram->chain;
    const CpChainColumn *start = &chain->columns[chain->start_column];
    for (const Part *part = painter->parts; part < painter->parts + painter->n_parts; part++) {
        if (start->piece < part->first_piece || start->piece >= part->end_piece)
            continue;
        const CpChainPiece *first = &chain->pieces[part->first_piece],
                           *last = &chain->pieces[part->end_piece - 1];
        const double place = piece_size(&(CpChainPiece){{*first->from}, {*start->counter}, FALSE, 0}) - 0.5;
        const double share =
            last->is_open ? 0 : place / piece_size(&(CpChainPiece){{*first->from}, {*last->to}, FALSE, 0});
        const double x = part->end_piece == painter->diagram->lesson->cut_piece
                             ? part->right
                             : part->left + share * (part->right - part->left);
        cp_colour_use(painter->cr, painter->theme->accent);
        cp_paint_arrowhead(painter->cr, (CpPoint){CLAMP(x, part->left + 4, part->right - 4), top},
                           (CpPoint){0, 1}, MARK_HEIGHT);
    }
}

/* To scale, so that they are seen to halve; the smallest run together. */
static void paint_pieces(const Painter *painter, const Part *part, double top)
{
    const CpChain *chain = painter->diagram->chain;
    double total = 0, left = part->left;
    for (guint piece = part->first_piece; piece < part->end_piece; piece++)
        total += piece_size(&chain->pieces[piece]);
    for (guint piece = part->first_piece; piece < part->end_piece; piece++) {
        double width = (part->right - part->left) * piece_size(&chain->pieces[piece]) / total;
        const gboolean is_rest = width < LEAST_PIECE;
        const CpRect box = {left, top, is_rest ? part->right - left : width, CUT_BOX_HEIGHT};
        paint_box(painter, box, part->band, piece == painter->diagram->lesson->piece);
        if (is_rest)
            break;
        g_autofree char *label = cp_chain_piece_label(chain, piece);
        if (!paint_if_it_fits(painter, label, cp_rect_centre(box), painter->theme->ink, width - 4) &&
            !chain->pieces[piece].is_open) {
            *strrchr(label, ' ') = '\0';
            paint_if_it_fits(painter, label, cp_rect_centre(box), painter->theme->ink, width - 2);
        }
        left += width;
    }
    g_autofree char *count = g_strdup_printf(_("%u pieces"), part->end_piece - part->first_piece);
    if (part->end_piece - part->first_piece > 1)
        paint_if_it_fits(
            painter, count,
            (CpPoint){(part->left + part->right) / 2, top + CUT_BOX_HEIGHT + COUNT_HEIGHT / 2 + 1},
            painter->theme->muted, part->right - part->left - 4);
}

static CpTextStyle sentence_style(double width)
{
    return (CpTextStyle){.size = TEXT_SIZE,
                         .anchor = CP_ANCHOR_TOP_LEFT,
                         .max_width = width - TITLE_WIDTH - 2 * MARGIN,
                         .wraps = TRUE};
}

static double heading_height(const CpChainDiagram *diagram, CpChainStage stage, double width)
{
    g_autofree char *sentence = cp_chain_stage_sentence(diagram->lesson, diagram->chain, stage);
    const CpTextStyle style = sentence_style(width);
    return ceil(cp_text_measure(sentence, (CpPoint){0, 0}, &style).height) + 5;
}

static double row_height(const CpChainDiagram *diagram, CpChainStage stage, double width)
{
    const double heights[] = {BOX_HEIGHT + ROW_GAP, MARK_HEIGHT + CUT_BOX_HEIGHT + ROW_GAP,
                              CUT_BOX_HEIGHT + COUNT_HEIGHT + ROW_GAP / 2, CP_DOUBLING_HEIGHT + MARGIN};
    return heading_height(diagram, stage, width) + heights[stage];
}

double cp_chain_stages_height(const CpChainDiagram *diagram, CpChainStage stage, double width)
{
    double height = 0;
    for (CpChainStage row = CP_STAGE_PARTITION; row <= stage; row++)
        height += row_height(diagram, row, width);
    return height;
}

static void paint_row(const Painter *painter, CpChainStage stage, double top)
{
    const CpChainDiagram *diagram = painter->diagram;
    g_autofree char *title = g_strdup_printf("%d  %s", stage + 1, cp_chain_stage_title(stage));
    g_autofree char *sentence = cp_chain_stage_sentence(diagram->lesson, diagram->chain, stage);
    CpTextStyle style = sentence_style(painter->width);
    style.colour = painter->theme->ink;
    cp_text_paint(painter->cr, sentence, (CpPoint){MARGIN + TITLE_WIDTH, top}, &style);
    style.is_bold = TRUE;
    cp_text_paint(painter->cr, title, (CpPoint){MARGIN, top}, &style);
    top += heading_height(diagram, stage, painter->width);
    if (stage == CP_STAGE_PARTITION) {
        paint_intervals(painter, top, FALSE);
    } else if (stage == CP_STAGE_ISOLATE) {
        paint_intervals(painter, top + MARK_HEIGHT, TRUE);
        paint_start(painter, top + MARK_HEIGHT);
    } else if (stage == CP_STAGE_REFINE) {
        for (guint i = 0; i < painter->n_parts; i++)
            paint_pieces(painter, &painter->parts[i], top);
        paint_gaps(painter, top + CUT_BOX_HEIGHT / 2);
    } else {
        cp_chain_paint_doubling(painter->cr, diagram, painter->theme,
                                (CpRect){MARGIN, top, painter->width - 2 * MARGIN, CP_DOUBLING_HEIGHT});
    }
}

void cp_chain_paint_stages(cairo_t *cr, const CpChainDiagram *diagram, CpChainStage stage,
                           const CpTheme *theme, double width, double height)
{
    Painter painter = {.cr = cr, .diagram = diagram, .theme = theme, .width = width};
    place_parts(&painter);
    double excess = cp_chain_stages_height(diagram, stage, width) - height, top = 0;
    for (CpChainStage row = CP_STAGE_PARTITION; row <= stage; row++) {
        if (excess > 0 && row < stage) {
            excess -= row_height(diagram, row, width);
            continue;
        }
        paint_row(&painter, row, top);
        top += row_height(diagram, row, width);
    }
}
