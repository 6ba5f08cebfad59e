#include "ui/draw/chain/figure/advice.h"

#include "ui/draw/chain/figure/untangle.h"
#include "ui/draw/chain/scene/labels.h"
#include "ui/draw/chain/scene/paint.h"

enum {
    MAX_ARROWS = 60, /* more would keep the user waiting */
    MAX_ATTEMPTS = 8,
};

static gboolean has_stub(const GPtrArray *arrows)
{
    for (guint i = 0; i < arrows->len; i++)
        if (((const CpChainArrow *)arrows->pdata[i])->is_stub)
            return TRUE;
    return FALSE;
}

static CpChainAdvice advice_from(const CpChainLayout *layout, const CpChainArrow *arrow)
{
    return (CpChainAdvice){.from = arrow->jump.from,
                           .to = arrow->jump.to,
                           .is_reset = arrow->jump.is_reset,
                           .bend = arrow->bend / cp_chain_lane_of(layout, arrow->jump.from)->height,
                           .has_label = arrow->label != NULL,
                           .label_position = arrow->label_position,
                           .label_shift = cp_chain_label_shift(arrow)};
}

void cp_chain_advise(CpChainDiagram *diagram, const CpDocument *document, double width, double height)
{
    g_autofree gboolean *folds = cp_chain_folds(document, diagram->chain);
    const CpChainRequest request = cp_chain_request(document, folds, width, height);
    g_autoptr(CpChainLayout) layout = cp_chain_layout_new(diagram, &request);
    if (cp_chain_n_arrow_lanes(layout) == 1 || layout->is_thinned ||
        layout->overflow.x + layout->overflow.y > 0)
        return;
    g_autoptr(CpChainArrows) all = cp_chain_arrows_new(layout);
    g_autoptr(GPtrArray) arrows = cp_chain_arrows_within(all, cp_chain_visible(layout, (CpPoint){0, 0}));
    if (arrows->len > MAX_ARROWS || has_stub(arrows))
        return;
    cp_chain_untangle(layout, arrows, MIN(2 * MAX_ARROWS / MAX(arrows->len, 1), MAX_ATTEMPTS));
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainAdvice advice = advice_from(layout, arrows->pdata[i]);
        g_array_append_val(diagram->advice, advice);
    }
    diagram->advised_places = cp_chain_count_places(layout);
}
