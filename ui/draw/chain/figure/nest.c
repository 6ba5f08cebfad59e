#include "ui/draw/chain/figure/nest.h"

#include <math.h>

#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static const double PAIRED_BEND = 6, LEAST_ARCH = 16, LEAST_HEADROOM = 20;

enum {
    MAX_STEPS = 20 /* of raising an arch; the untangler can still move the label that is in its way */
};

/* An arrow, and the room that is kept for its label. */
typedef struct {
    CpChainArrow *arrow;
    double from, to; /* along the lane */
    double top;      /* from the lane's line to the far side of its label */
    CpRect label;
} Arch;

static gboolean is_above(const Arch *arch)
{
    return arch->to >= arch->from;
}

static int compare_spans(gconstpointer first, gconstpointer second)
{
    const Arch *a = first, *b = second;
    const double excess = fabs(a->to - a->from) - fabs(b->to - b->from);
    return (excess > 0.5) - (excess < -0.5);
}

/* A loop lies under every arch that passes its node. */
static gboolean overlap(const Arch *a, const Arch *b)
{
    return is_above(a) == is_above(b) && fmax(a->from, a->to) > fmin(b->from, b->to) &&
           fmax(b->from, b->to) > fmin(a->from, a->to);
}

static gboolean passes_a_place(const CpChainLayout *layout, const CpJump *jump)
{
    const CpChainSlot *from = cp_chain_slot_of(layout, jump->from), *to = cp_chain_slot_of(layout, jump->to);
    return to->first > from->last + 1 || from->first > to->last + 1;
}

/* Two that merely cross cannot keep clear of each other's middle. */
static gboolean lies_around(const Arch *outer, const Arch *inner)
{
    return overlap(outer, inner) && fmin(outer->from, outer->to) <= fmin(inner->from, inner->to) &&
           fmax(outer->from, outer->to) >= fmax(inner->from, inner->to);
}

static double least_bend(const CpChainLayout *layout, const GArray *arches, guint index)
{
    const Arch *arch = &g_array_index(arches, Arch, index);
    double bend = passes_a_place(layout, &arch->arrow->jump) ? LEAST_ARCH : 0;
    /* A label that is wider than the gap between two nodes must stand above them. */
    if (arch->label.width > fabs(arch->to - arch->from) - 2 * layout->lanes[0].radius + 2)
        bend = fmax(bend, PAIRED_BEND);
    for (guint i = 0; i < arches->len; i++) {
        const Arch *other = &g_array_index(arches, Arch, i);
        if (other->from == arch->to && other->to == arch->from)
            bend = fmax(bend, PAIRED_BEND);
        if (i < index && lies_around(arch, other))
            bend = fmax(bend, fmax(other->arrow->bend + 9, other->top));
    }
    return bend;
}

/* Of the labels of the arches that are placed already. */
static gboolean is_clear(const Arch *arch, const GArray *arches, guint n_placed, double gap)
{
    const guint n_samples = 8 + (guint)((fabs(arch->to - arch->from) + 2 * arch->arrow->bend) / 2);
    for (guint i = 0; i < n_placed; i++) {
        const Arch *other = &g_array_index(arches, Arch, i);
        if (cp_rect_is_none(other->label))
            continue;
        if (!cp_rect_is_none(arch->label) && cp_rect_overlaps(cp_rect_grow(arch->label, 3), other->label))
            return FALSE;
        for (guint k = 0; k <= n_samples && lies_around(arch, other); k++)
            if (cp_rect_distance(other->label, cp_curve_point(&arch->arrow->curve, (double)k / n_samples)) <
                gap)
                return FALSE;
    }
    return TRUE;
}

static CpRect measure_label(const CpChainLayout *layout, const CpChainArrow *arrow)
{
    if (!arrow->wants_label)
        return CP_RECT_NONE;
    g_autofree char *text = cp_chain_jump_label(layout->chain, &arrow->jump, FALSE);
    const CpRect size =
        cp_text_measure(text, (CpPoint){0, 0}, &(CpTextStyle){.size = cp_chain_label_size(layout)});
    return (CpRect){0, 0, size.width, size.height - 3}; /* less the paper above and below its letters */
}

static void bend_to(const CpChainLayout *layout, Arch *arch, double bend)
{
    if (arch->from != arch->to)
        cp_chain_arrow_bend(layout, arch->arrow, bend);
    const CpPoint apex = cp_curve_point(&arch->arrow->curve, 0.5);
    arch->top = fabs(apex.y - layout->lanes[0].y) + 2;
    if (cp_rect_is_none(arch->label))
        return;
    const double lift = (is_above(arch) ? -1 : 1) * (arch->label.height / 2 + 3);
    arch->label = cp_rect_around((CpPoint){apex.x, apex.y + lift}, arch->label.width, arch->label.height);
    arch->top += arch->label.height + 3;
}

CpChainHeadroom cp_chain_nest(const CpChainLayout *layout, GPtrArray *arrows, double gap)
{
    g_autoptr(GArray) arches = g_array_new(FALSE, FALSE, sizeof(Arch));
    for (guint i = 0; i < arrows->len; i++) {
        CpChainArrow *arrow = arrows->pdata[i];
        const Arch arch = {.arrow = arrow,
                           .from = cp_chain_centre(layout, arrow->jump.from).x,
                           .to = cp_chain_centre(layout, arrow->jump.to).x,
                           .label = measure_label(layout, arrow)};
        g_array_append_val(arches, arch);
    }
    g_array_sort(arches, compare_spans);
    CpChainHeadroom headroom = {LEAST_HEADROOM, LEAST_HEADROOM};
    for (guint i = 0; i < arches->len; i++) {
        Arch *arch = &g_array_index(arches, Arch, i);
        const double least = least_bend(layout, arches, i);
        bend_to(layout, arch, least);
        for (guint step = 1; step <= MAX_STEPS && !is_clear(arch, arches, i, gap); step++)
            bend_to(layout, arch, least + 2 * step);
        double *room = is_above(arch) ? &headroom.above : &headroom.below;
        *room = fmax(*room, arch->top + 5);
    }
    return headroom;
}
