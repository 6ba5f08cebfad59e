#include "core/synth/relax/windows.h"

#include "core/model/objective.h"

#include "core/model/step.h"

#define MAX_CONFIGURATIONS 4000000
#define MAX_PLACES 500000
/* So many configurations are cheaper to keep than to forget. */
#define FEW_CONFIGURATIONS 4096
#define FEW_LEVELS 256

typedef enum {
    ANCHOR_ENDS,
    ANCHOR_GUARDS,
    ANCHOR_CUTS,
} Anchoring;

static int compare_anchors(gconstpointer a, gconstpointer b)
{
    return fmpz_cmp(*(const fmpz *const *)a, *(const fmpz *const *)b);
}

static GPtrArray *list_anchors(const CpFamily *family, Anchoring anchoring)
{
    const CpModel *model = family->problem->model;
    const CpQuestion *question = family->problem->question;
    GPtrArray *anchors = g_ptr_array_new();
    g_ptr_array_add(anchors, &family->low[0]);
    if (!cp_step_has_ended(model, question->start_counter))
        g_ptr_array_add(anchors, (gpointer)question->start_counter);
    if (model->is_bounded)
        g_ptr_array_add(anchors, (gpointer)model->bound);
    for (guint i = 0; i < model->n_reset_values; i++)
        if (!cp_step_has_ended(model, &model->reset_values[i]))
            g_ptr_array_add(anchors, &model->reset_values[i]);
    for (guint i = 0; anchoring >= ANCHOR_GUARDS && i < family->problem->cuts->len; i++)
        g_ptr_array_add(anchors, &g_array_index(family->problem->cuts, fmpz, i));
    for (guint i = 1; anchoring >= ANCHOR_CUTS && i < family->n_starts; i++) {
        if (!model->is_bounded || fmpz_cmp(&family->high[i], model->bound) < 0)
            g_ptr_array_add(anchors, &family->high[i]);
        if (!model->is_bounded || fmpz_cmp(&family->low[i], model->bound) < 0)
            g_ptr_array_add(anchors, &family->low[i]);
    }
    g_ptr_array_sort(anchors, compare_anchors);
    return anchors;
}

/* A short known period is worth remembering where the counter is not. */
static guint count_residues(const CpFamily *family, const CpRegion *region)
{
    const guint n = family->n_intervals;
    if (!family->repeats || !fmpz_equal(&family->low[n], &family->high[n]) ||
        fmpz_cmp(&region->far_from, &family->low[family->repeat_index]) < 0)
        return 1;
    cp_auto_fmpz(period);
    cp_auto_fmpz(span);
    fmpz_sub(period, &family->low[n], &family->low[family->repeat_index]);
    fmpz_sub(span, &region->far_to, &region->far_from);
    if (fmpz_cmp_ui(period, FEW_CONFIGURATIONS / family->problem->n_states) > 0 ||
        (!region->is_open && fmpz_cmp(span, period) < 0))
        return 1;
    return fmpz_get_ui(period);
}

/* `next` is the foot of the window above, or NULL. */
static void stretch_far(CpRegion *region, const CpFamily *family, guint margin, const fmpz_t top,
                        const fmpz *next)
{
    fmpz_sub_ui(&region->far_from, top, margin - 1);
    region->is_open = next == NULL;
    if (next != NULL)
        fmpz_add_ui(&region->far_to, next, margin - 1);
    region->n_residues = count_residues(family, region);
    cp_auto_fmpz(span);
    fmpz_sub(span, &region->far_to, &region->far_from);
    region->top_residue = fmpz_fdiv_ui(span, region->n_residues);
}

static gboolean plan_regions(CpWindows *windows, const CpFamily *family, Anchoring anchoring)
{
    const CpModel *model = family->problem->model;
    const guint radius = 2 * windows->margin;
    const guint most_places = MIN(MAX_PLACES, MAX_CONFIGURATIONS / model->n_states);
    const guint near = 2 * radius + MAX(MAX(radius, FEW_LEVELS), FEW_CONFIGURATIONS / model->n_states);
    g_autoptr(GPtrArray) anchors = list_anchors(family, anchoring);
    windows->regions = g_new0(CpRegion, anchors->len);
    cp_auto_fmpz(foot);
    cp_auto_fmpz(top);
    cp_auto_fmpz(distance);
    fmpz_set(foot, &family->low[0]);
    for (guint i = 0; i < anchors->len; i++) {
        const fmpz *anchor = anchors->pdata[i];
        const fmpz *next = i + 1 < anchors->len ? anchors->pdata[i + 1] : NULL;
        if (next != NULL) {
            fmpz_sub(distance, next, anchor);
            if (fmpz_cmp_ui(distance, near) <= 0)
                continue;
        }
        const gboolean is_under_bound = next == NULL && model->is_bounded;
        if (is_under_bound)
            fmpz_set(top, family->problem->highest);
        else
            fmpz_add_ui(top, anchor, radius);
        fmpz_sub(distance, top, foot);
        if (fmpz_cmp_ui(distance, most_places) >= 0)
            return FALSE;
        CpRegion *region = &windows->regions[windows->n_regions++];
        region->first_place = windows->n_places;
        region->length = MAX(fmpz_get_si(distance) + 1, 0);
        if (next != NULL)
            fmpz_sub_ui(foot, next, radius);
        if (!is_under_bound)
            stretch_far(region, family, windows->margin, top, next != NULL ? foot : NULL);
        windows->n_places += region->length + region->n_residues;
        if (windows->n_places > most_places)
            return FALSE;
    }
    return TRUE;
}

void cp_windows_intervals(const CpWindows *windows, const CpPlace *place, const CpFamily *family,
                          guint *first, guint *last)
{
    const CpRegion *region = &windows->regions[place->region];
    const fmpz *to = &place->counter;
    if (place->is_far && region->n_residues == 1)
        to = region->is_open ? NULL : &region->far_to;
    cp_family_intervals(family, &place->counter, to, first, last);
}

static void fill_places(CpWindows *windows, const CpFamily *family)
{
    windows->places = g_new0(CpPlace, windows->n_places + 1);
    cp_auto_fmpz(foot);
    fmpz_set(foot, &family->low[0]);
    for (guint r = 0; r < windows->n_regions; r++) {
        const CpRegion *region = &windows->regions[r];
        for (guint i = 0; i < region->length + region->n_residues; i++) {
            CpPlace *place = &windows->places[region->first_place + i];
            place->region = r;
            place->is_far = i >= region->length;
            if (place->is_far)
                fmpz_add_ui(&place->counter, &region->far_from, i - region->length);
            else
                fmpz_add_ui(&place->counter, foot, i);
            cp_windows_intervals(windows, place, family, &place->first_interval, &place->last_interval);
        }
        fmpz_sub_ui(foot, &region->far_to, windows->margin - 1);
    }
}

CpWindows *cp_windows_new(const CpFamily *family, guint margin)
{
    /* A far stretch can do without the guards' windows, but not without those of events and rewards. */
    const int least =
        cp_is_objective(family->problem->model, family->problem->question) ? ANCHOR_ENDS : ANCHOR_GUARDS;
    for (int anchoring = ANCHOR_CUTS; anchoring >= least; anchoring--) {
        g_autoptr(CpWindows) windows = g_new0(CpWindows, 1);
        windows->margin = MAX(margin, family->problem->max_update);
        if (plan_regions(windows, family, anchoring)) {
            fill_places(windows, family);
            return g_steal_pointer(&windows);
        }
    }
    return NULL;
}

guint cp_windows_place(const CpWindows *windows, const fmpz_t counter)
{
    guint first = 0;
    for (guint past = windows->n_regions; past - first > 1;) {
        const guint middle = first + (past - first) / 2;
        if (fmpz_cmp(&windows->places[windows->regions[middle].first_place].counter, counter) <= 0)
            first = middle;
        else
            past = middle;
    }
    cp_auto_fmpz(level);
    fmpz_sub(level, counter, &windows->places[windows->regions[first].first_place].counter);
    return windows->regions[first].first_place + fmpz_get_ui(level);
}

void cp_windows_free(CpWindows *windows)
{
    for (guint i = 0; windows->places != NULL && i < windows->n_places; i++)
        fmpz_clear(&windows->places[i].counter);
    for (guint i = 0; i < windows->n_regions; i++) {
        fmpz_clear(&windows->regions[i].far_from);
        fmpz_clear(&windows->regions[i].far_to);
    }
    g_free(windows->places);
    g_free(windows->regions);
    g_free(windows);
}
