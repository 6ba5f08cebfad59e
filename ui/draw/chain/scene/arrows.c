#include "ui/draw/chain/scene/arrows.h"

#include <math.h>

#include "ui/draw/chain/scene/choose.h"
#include "ui/draw/chain/scene/labels.h"

static const guint MAX_LABELS_ALONG = 6, MAX_BENT = 40; /* of one configuration's jumps */

struct CpChainArrows {
    const CpChainLayout *layout;
    GPtrArray **by_slot; /* NULL until the slot's arrows are routed */
    gboolean *is_labelled;
};

static const GPtrArray *routed(CpChainArrows *arrows, guint slot)
{
    const CpChainLayout *layout = arrows->layout;
    if (arrows->by_slot[slot])
        return arrows->by_slot[slot];
    GPtrArray *list = arrows->by_slot[slot] =
        g_ptr_array_new_with_free_func((GDestroyNotify)cp_chain_arrow_free);
    g_autoptr(GArray) chosen = cp_chain_choose_jumps(layout, slot);
    for (guint i = 0; i < chosen->len; i++) {
        const CpChosenJump *one = &g_array_index(chosen, CpChosenJump, i);
        CpChainArrow *arrow = cp_chain_arrow_new(layout, &one->jump, 0.5 * layout->slots[slot].width,
                                                 !cp_chain_is_crowded(layout));
        arrow->sum = one->sum;
        g_ptr_array_add(list, arrow);
    }
    return list;
}

static gboolean touches(const CpChainArrow *arrow, CpRect area)
{
    return cp_rect_overlaps(arrow->bounds, area) ||
           (arrow->label && cp_rect_overlaps(arrow->label_box, area));
}

static GPtrArray *gather(CpChainArrows *arrows, CpRect area)
{
    const CpChainLayout *layout = arrows->layout;
    const double reach = cp_chain_is_crowded(layout) ? CP_CHAIN_DENSE_REACH : CP_CHAIN_REACH;
    GPtrArray *found = g_ptr_array_new();
    const guint last = cp_chain_slot_at(layout, area.x + area.width + reach);
    for (guint slot = cp_chain_slot_at(layout, area.x - reach); slot <= last;
         slot = layout->slots[slot].last + 1) {
        const CpChainSlot *place = &layout->slots[slot];
        const GPtrArray *list = place->is_detailed || place->is_closed ? routed(arrows, place->first) : NULL;
        for (guint i = 0; list != NULL && i < list->len; i++) {
            if (touches(list->pdata[i], area))
                g_ptr_array_add(found, list->pdata[i]);
        }
    }
    return found;
}

/* A wide update that merely counts down needs no "1" at every step. A stub says where it leads. */
static gboolean wants_label(const CpChainLayout *layout, const CpChainArrow *arrow)
{
    if (!cp_chain_slot_of(layout, arrow->jump.from)->is_detailed)
        return FALSE;
    if (layout->is_thinned && (cp_chain_is_crowded(layout) || !layout->is_figure))
        return arrow->is_stub;
    return cp_chain_lane_of(layout, arrow->jump.from)->kind != CP_LANE_UPDATE ||
           cp_value_double(arrow->jump.probability) < 1;
}

static int compare_spans(gconstpointer first, gconstpointer second)
{
    const CpRect a = (*(const CpChainArrow *const *)first)->bounds,
                 b = (*(const CpChainArrow *const *)second)->bounds;
    return (a.width + a.height > b.width + b.height) - (a.width + a.height < b.width + b.height);
}

/* The short arrows go first, since they have the fewest places for a label. */
static void label_slot(CpChainArrows *arrows, guint slot)
{
    const double label_reach = 80, width_per_label = 8;
    const CpChainLayout *layout = arrows->layout;
    g_autoptr(GPtrArray) list = g_ptr_array_new();
    g_ptr_array_extend(list, (GPtrArray *)routed(arrows, slot), NULL, NULL);
    g_ptr_array_sort(list, compare_spans);
    arrows->is_labelled[slot] = TRUE;
    /* Crowded arrows get their labels when the zoom makes room. */
    const gboolean has_room = layout->is_figure || list->len * width_per_label <= layout->slots[slot].width;
    for (guint i = 0; i < list->len; i++) {
        CpChainArrow *arrow = list->pdata[i];
        arrow->wants_label = wants_label(layout, arrow);
        if (!arrow->wants_label || !has_room)
            continue;
        g_autoptr(GPtrArray) neighbours = gather(arrows, cp_rect_grow(arrow->bounds, label_reach));
        cp_chain_place_label(layout, arrow, neighbours);
    }
}

GPtrArray *cp_chain_arrows_within(CpChainArrows *arrows, CpRect area)
{
    const CpChainLayout *layout = arrows->layout;
    if (!cp_chain_is_crowded(layout)) {
        g_autoptr(GPtrArray) near = gather(arrows, area);
        for (guint i = 0; i < near->len; i++) {
            const CpChainArrow *arrow = near->pdata[i];
            const guint slot = cp_chain_slot_of(layout, arrow->jump.from)->first;
            if (!arrows->is_labelled[slot])
                label_slot(arrows, slot);
        }
    }
    return gather(arrows, area);
}

GPtrArray *cp_chain_arrows_from(const CpChainLayout *layout, CpConfiguration from)
{
    const double stub_length = 105;
    g_autoptr(GArray) jumps = cp_chain_diagram_jumps(layout->diagram, layout->scope, from);
    GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)cp_chain_arrow_free);
    for (guint i = 0; i < jumps->len; i++)
        g_ptr_array_add(list, cp_chain_arrow_new(layout, &g_array_index(jumps, CpJump, i), stub_length,
                                                 jumps->len <= MAX_BENT));
    for (guint i = 0; i < list->len; i++) {
        if (list->len > MAX_LABELS_ALONG)
            cp_chain_label_beyond_tip(layout, list->pdata[i]);
        else
            cp_chain_place_label(layout, list->pdata[i], list);
    }
    return list;
}

const CpChainArrow *cp_chain_arrow_at(const GPtrArray *arrows, CpPoint point)
{
    const CpChainArrow *nearest = NULL;
    double least = CP_CHAIN_POINTER_REACH;
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainArrow *arrow = arrows->pdata[i];
        if (arrow->label != NULL && cp_rect_contains(arrow->label_box, point))
            return arrow;
        const double distance =
            cp_rect_contains(arrow->bounds, point) ? cp_curve_distance(&arrow->curve, point) : INFINITY;
        if (distance < least) {
            least = distance;
            nearest = arrow;
        }
    }
    return nearest;
}

CpChainArrows *cp_chain_arrows_new(const CpChainLayout *layout)
{
    CpChainArrows *arrows = g_new(CpChainArrows, 1);
    *arrows =
        (CpChainArrows){layout, g_new0(GPtrArray *, layout->n_slots), g_new0(gboolean, layout->n_slots)};
    return arrows;
}

void cp_chain_arrows_free(CpChainArrows *arrows)
{
    for (guint slot = 0; slot < arrows->layout->n_slots; slot++)
        g_clear_pointer(&arrows->by_slot[slot], g_ptr_array_unref);
    g_free(arrows->by_slot);
    g_free(arrows->is_labelled);
    g_free(arrows);
}
