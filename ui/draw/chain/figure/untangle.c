#include "ui/draw/chain/figure/untangle.h"

#include <math.h>

#include "ui/draw/chain/scene/choose.h"
#include "ui/draw/chain/scene/labels.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

enum {
    MAX_STEPS = 160,
    MAX_UNTANGLED = 90, /* more arrows keep the places that they came with */
};

static const double SPACING = 2.5;       /* of the points that stand for a line */
static const double NEAR = 4.5;          /* lines this close run together */
static const double BREATH = 9;          /* a line this close to a label might be taken for its own */
static const double LEADING = 1.2;       /* above and below the letters in a label's box */
static const double HIGHEST_PAIRED = 14; /* of the bends that only part an arrow from its reverse */
static const double ON_A_LINE = 30, MISSING = 80;

/* An arrow as a row of points. It shares the arrow's label. */
typedef struct {
    CpChainArrow arrow;
    double first_bend, step;
    guint n_points;
    CpPoint points[MAX_STEPS + 1];
    gboolean is_placed;  /* its label */
    double own_distance; /* from its label's centre */
} Strand;

typedef struct {
    const CpChainLayout *layout;
    Strand *strands;
    guint n_strands;
    double strictness; /* the cost of a label on a line */
} Tangle;

static void trace(Strand *strand)
{
    const CpCurve *curve = &strand->arrow.curve;
    const double length = cp_point_distance(curve->from, curve->control1) +
                          cp_point_distance(curve->control1, curve->control2) +
                          cp_point_distance(curve->control2, curve->to);
    const guint n_steps = (guint)CLAMP(length / SPACING, 4, MAX_STEPS);
    strand->n_points = n_steps + 1;
    strand->step = 0.1;
    for (guint i = 0; i <= n_steps; i++) {
        strand->points[i] = cp_curve_point(curve, (double)i / n_steps);
        if (i > 0)
            strand->step = fmax(strand->step, cp_point_distance(strand->points[i - 1], strand->points[i]));
    }
}

/* From a box to the line, or `enough` if that is less. Points that cannot be nearer are skipped. */
static double distance_to(const Strand *strand, CpRect box, double enough)
{
    const double right = box.x + box.width, bottom = box.y + box.height;
    for (guint i = 0; i < strand->n_points;) {
        const CpPoint at = strand->points[i];
        const double dx = MAX(MAX(box.x - at.x, at.x - right), 0),
                     dy = MAX(MAX(box.y - at.y, at.y - bottom), 0);
        const double distance = sqrt(dx * dx + dy * dy);
        enough = MIN(enough, distance);
        i += 1 + (guint)((distance - enough) / strand->step);
    }
    return enough;
}

static CpRect letters_of(CpRect box)
{
    return (CpRect){box.x, box.y + LEADING, box.width, box.height - 2 * LEADING};
}

/* The clear paper between a label and an arrow with its head, up to about BREATH. */
static double gap_between(const Strand *strand, CpRect box)
{
    const CpRect letters = letters_of(box);
    if (!cp_rect_overlaps(cp_rect_grow(letters, BREATH), strand->arrow.bounds))
        return BREATH;
    const CpPoint head =
        cp_point_step(strand->arrow.curve.to, cp_curve_direction(&strand->arrow.curve, 1), -5);
    return fmin(distance_to(strand, letters, BREATH + 2) - strand->arrow.width / 2 - 0.6,
                cp_rect_distance(letters, head) - 3);
}

/* Of one arrow's line to another's label. */
static double intrusion(const Tangle *tangle, const Strand *line, const Strand *labelled)
{
    const double gap = gap_between(line, labelled->arrow.label_box), own = labelled->own_distance;
    if (gap >= BREATH)
        return 0;
    if (gap <= 0)
        return tangle->strictness;
    const CpRect centre = cp_rect_around(cp_rect_centre(labelled->arrow.label_box), 0, 0);
    const double lead = distance_to(line, centre, own + 5) - own;
    return 0.8 * (1 - gap / BREATH) + fmin(0.45 * (5 - lead), 4);
}

/* A square crossing costs about 2, and a shallow one more. */
static double friction(const Strand *a, const Strand *b)
{
    if (!cp_rect_overlaps(a->arrow.bounds, b->arrow.bounds))
        return 0;
    double cost = cp_point_distance(a->arrow.curve.to, b->arrow.curve.to) < NEAR ? 1 : 0;
    for (guint i = 0; i < a->n_points; i++)
        if (cp_rect_contains(b->arrow.bounds, a->points[i]))
            cost += 0.45 * a->step * (1 - distance_to(b, cp_rect_around(a->points[i], 0, 0), NEAR) / NEAR);
    return cost;
}

/* These two are for `trial` in place of the strand at `index`. They stop counting at `enough`. */
static double line_cost(const Tangle *tangle, guint index, const Strand *trial, double enough)
{
    double cost = 0;
    for (guint i = 0; i < tangle->n_strands && cost < enough; i++) {
        const Strand *other = &tangle->strands[i];
        if (i != index)
            cost += friction(trial, other) + (other->is_placed ? intrusion(tangle, trial, other) : 0);
    }
    return cost;
}

static double label_cost(const Tangle *tangle, guint index, const Strand *trial, double enough)
{
    const CpRect box = trial->arrow.label_box;
    const CpRect line = {box.x - 7, box.y, box.width + 14, box.height};
    const CpRect stack = {box.x, box.y - 6, box.width, box.height + 12};
    double cost = gap_between(trial, box) <= 0 ? tangle->strictness : 0;
    for (guint i = 0; i < tangle->n_strands && cost < enough; i++) {
        const Strand *other = &tangle->strands[i];
        if (i == index)
            continue;
        if (other->is_placed && cp_rect_overlaps(line, other->arrow.label_box))
            cost += cp_rect_overlaps(cp_rect_grow(box, 0.5), other->arrow.label_box) ? INFINITY : 1.5;
        else if (other->is_placed && cp_rect_overlaps(stack, other->arrow.label_box))
            cost += 0.5;
        cost += intrusion(tangle, other, trial);
    }
    return cost;
}

/* Keeps `trial` in `best` with each place for its label that brings the whole cost below `least`. */
static void try_labels(const Tangle *tangle, guint index, Strand *trial, double cost, Strand *best,
                       double *least)
{
    static const double positions[] = {0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82};
    CpChainArrow *arrow = &trial->arrow;
    const CpRect size = letters_of(arrow->label_box);
    for (guint i = 0; i < 6 * G_N_ELEMENTS(positions); i++) {
        const double t = positions[i / 6], lift = 2.5 * (i / 2 % 3);
        const gboolean is_inside = i % 2;
        const double preference =
            cost + 3 * fabs(t - 0.5) + (tangle->layout->is_nested ? 1.2 : 0.3) * is_inside + 0.25 * lift;
        if (preference >= *least)
            continue;
        const CpPoint along = cp_curve_direction(&arrow->curve, t), normal = cp_point_left(along);
        const CpPoint foot = cp_curve_point(&arrow->curve, t);
        const double offset =
            (fabs(normal.x) * size.width + fabs(normal.y) * size.height + arrow->width) / 2 + 1.8 + lift;
        const double outward =
            tangle->layout->is_nested ? offset : copysign(offset, arrow->bend != 0 ? arrow->bend : along.x);
        const CpPoint centre = cp_point_step(foot, normal, is_inside ? -outward : outward);
        arrow->label_box = cp_rect_around(centre, size.width, size.height + 2 * LEADING);
        if (!cp_chain_label_may_stand(tangle->layout, arrow->label_box))
            continue;
        arrow->label_position = t;
        trial->own_distance = offset;
        trial->is_placed = TRUE;
        const double sum = preference + label_cost(tangle, index, trial, *least - preference);
        if (sum < *least) {
            *least = sum;
            *best = *trial;
        }
    }
}

static gboolean is_arch_in(const Strand *strand, guint phase)
{
    const CpJump *jump = &strand->arrow.jump;
    return fabs(strand->first_bend) > HIGHEST_PAIRED && jump->from.phase == phase && jump->to.phase == phase;
}

/* Arches that nest, or that repeat along a wide screen, read better in order than each at its own best. */
static gboolean keeps_its_bend(const Tangle *tangle, const Strand *strand)
{
    const guint phase = strand->arrow.jump.from.phase;
    if (tangle->layout->is_figure || !is_arch_in(strand, phase))
        return tangle->layout->is_nested;
    guint n_arches = 0;
    for (guint i = 0; i < tangle->n_strands; i++)
        n_arches += is_arch_in(&tangle->strands[i], phase);
    return n_arches > 2;
}

/* Gives one arrow the bend and the label's place that suit the others best, and returns their cost. */
static double improve(Tangle *tangle, guint index)
{
    static const double changes[] = {0, 6, -7, 12, -13, 19, -20, 27, -28, 36, -37, 46, -47};
    Strand *strand = &tangle->strands[index];
    Strand trial = *strand, best = *strand;
    const gboolean is_loop = cp_configuration_equal(trial.arrow.jump.from, trial.arrow.jump.to);
    const double span = cp_point_distance(cp_chain_centre(tangle->layout, trial.arrow.jump.from),
                                          cp_chain_centre(tangle->layout, trial.arrow.jump.to));
    double least = INFINITY;
    /* The screen's columns are wide, so that a long arrow could swing through a whole lane at little cost. */
    const double most_change = tangle->layout->is_figure
                                   ? INFINITY
                                   : 0.53 * cp_chain_lane_of(tangle->layout, trial.arrow.jump.from)->height;
    const guint n_changes = is_loop || keeps_its_bend(tangle, strand) ? 1 : G_N_ELEMENTS(changes);
    for (guint i = 0; i < n_changes; i++) {
        const double bend = trial.first_bend + changes[i];
        double cost = i == 0 ? 0 : (trial.first_bend == 0 ? 1 : 0.1) + fabs(changes[i]) / 30;
        if (cost >= least || (i > 0 && (fabs(bend) > 0.55 * span || fabs(changes[i]) > most_change)))
            continue;
        if (!is_loop)
            cost += 2 * cp_chain_arrow_bend(tangle->layout, &trial.arrow, bend);
        if (cost >= least)
            continue;
        trace(&trial);
        cost += line_cost(tangle, index, &trial, least - cost);
        trial.is_placed = FALSE;
        const double bare = cost + (trial.arrow.wants_label ? MISSING : 0);
        if (bare < least) {
            least = bare;
            best = trial;
        }
        if (trial.arrow.wants_label)
            try_labels(tangle, index, &trial, cost, &best, &least);
    }
    *strand = best;
    return least;
}

static void take_up(Strand *strand, const CpChainLayout *layout, CpChainArrow *arrow)
{
    if (arrow->wants_label && arrow->label == NULL) {
        arrow->label = cp_chain_jump_label(layout->chain, &arrow->jump, FALSE);
        arrow->label_box = cp_text_measure(arrow->label, (CpPoint){0, 0},
                                           &(CpTextStyle){.size = cp_chain_label_size(layout)});
    }
    *strand = (Strand){.arrow = *arrow, .first_bend = arrow->bend};
    trace(strand);
}

static void put_down(CpChainArrow *arrow, const Tangle *tangle, const Strand *strand)
{
    *arrow = strand->arrow;
    if (!strand->is_placed)
        g_clear_pointer(&arrow->label, g_free);
    arrow->is_label_crossed = FALSE;
    for (guint i = 0; strand->is_placed && i < tangle->n_strands; i++)
        arrow->is_label_crossed |= gap_between(&tangle->strands[i], arrow->label_box) <= 0;
}

static double cost_as_they_are(const GPtrArray *arrows)
{
    double cost = 0;
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainArrow *arrow = arrows->pdata[i];
        if (arrow->wants_label)
            cost += arrow->label == NULL ? MISSING : arrow->is_label_crossed ? ON_A_LINE : arrow->label_cost;
    }
    return cost;
}

/* Starts afresh, and takes the arrows in the order given. */
static double attempt(Tangle *tangle, const GPtrArray *arrows, const guint *order)
{
    /* At first a line may run over a label, which can then move out of its way. */
    const double strictness[] = {2, 6, ON_A_LINE, ON_A_LINE};
    for (guint i = 0; i < arrows->len; i++)
        take_up(&tangle->strands[i], tangle->layout, arrows->pdata[i]);
    double cost = 0;
    for (guint round = 0; round < G_N_ELEMENTS(strictness); round++) {
        tangle->strictness = strictness[round];
        cost = 0;
        for (guint i = 0; i < arrows->len; i++)
            cost += improve(tangle, order[round % 2 ? arrows->len - 1 - i : i]);
    }
    return cost;
}

double cp_chain_untangle(const CpChainLayout *layout, GPtrArray *arrows, guint n_attempts)
{
    if (arrows->len > MAX_UNTANGLED || cp_chain_is_crowded(layout))
        return cost_as_they_are(arrows);
    g_autofree Strand *strands = g_new0(Strand, arrows->len);
    g_autofree Strand *best = g_new0(Strand, arrows->len);
    g_autofree guint *order = g_new0(guint, arrows->len);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double least = INFINITY;
    for (guint n = 0; n < n_attempts; n++) {
        for (guint i = 0; i < arrows->len; i++) {
            const guint other = n == 0 ? i : (guint)g_rand_int_range(random, 0, (gint32)i + 1);
            order[i] = order[other];
            order[other] = i;
        }
        const double cost = attempt(&(Tangle){layout, strands, arrows->len, 0}, arrows, order);
        for (guint i = 0; cost < least && i < arrows->len; i++)
            best[i] = strands[i];
        least = fmin(least, cost);
    }
    for (guint i = 0; i < arrows->len; i++)
        put_down(arrows->pdata[i], &(Tangle){layout, best, arrows->len, 0}, &best[i]);
    return least;
}
