#include "ui/draw/chain/picture.h"

#include <math.h>

#include "ui/draw/chain/explain.h"
#include "ui/draw/chain/paint.h"
#include "ui/draw/chain/tikz.h"
#include "ui/draw/common/text.h"

static const double LEAST_WIDTH = 720, SLIDE_WIDTH = 1400, GREATEST_WIDTH = 3000, CAPTION_HEIGHT = 44;

typedef struct {
    CpPicture picture;
    CpChainDiagram *diagram;
    CpChainLayout *layout;
    CpChainArrows *arrows;
    GPtrArray *shown;
} ChainPicture;

static void paint(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    const ChainPicture *self = (const ChainPicture *)picture;
    const CpChainLayout *layout = self->layout;
    cp_chain_paint(
        cr, &(CpChainScene){
                .layout = layout, .theme = theme, .arrows = self->shown, .focus = CP_NO_CONFIGURATION});
    if (layout->is_figure)
        return;
    g_autofree char *summary = cp_chain_summary(self->diagram, layout->scope);
    g_autofree char *lesson = cp_chain_lesson(self->diagram, layout->scope);
    const CpTextStyle style = {.size = 12, .colour = theme->muted, .anchor = CP_ANCHOR_TOP};
    cp_text_paint(cr, summary, (CpPoint){picture->width / 2, layout->height}, &style);
    cp_text_paint(cr, lesson, (CpPoint){picture->width / 2, layout->height + 17}, &style);
}

static void write_tikz(const CpPicture *picture, GString *out)
{
    const ChainPicture *self = (const ChainPicture *)picture;
    cp_chain_write_tikz(out, self->layout, self->shown);
}

static void free_picture(CpPicture *picture)
{
    ChainPicture *self = (ChainPicture *)picture;
    g_ptr_array_unref(self->shown);
    cp_chain_arrows_free(self->arrows);
    cp_chain_layout_free(self->layout);
    cp_chain_diagram_free(self->diagram);
    g_free(self);
}

/* Wider than a slide only where that shows every column. */
static double choose_width(const CpChainDiagram *diagram, CpChainScope scope)
{
    const double easy = cp_chain_easy_width(diagram, scope), tight = 0.62 * easy;
    if (easy <= SLIDE_WIDTH)
        return fmax(easy, LEAST_WIDTH);
    return tight <= GREATEST_WIDTH ? ceil(fmax(tight, SLIDE_WIDTH)) : SLIDE_WIDTH;
}

CpPicture *cp_chain_picture_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                                double room, const CpControl *control, GError **error)
{
    CpChainDiagram *diagram = cp_chain_diagram_new(model, question, strategy, control, error);
    if (diagram == NULL)
        return NULL;
    const CpChainScope scope = cp_chain_scope(model->document);
    g_autofree gboolean *folds = cp_chain_folds(model->document, diagram->chain);

    const CpChainRequest request = {.width = room > 0 ? room : choose_width(diagram, scope),
                                    .is_figure = room > 0,
                                    .zoom = 1,
                                    .scope = scope,
                                    .folds = folds};
    CpChainLayout *layout = cp_chain_layout_new(diagram, &request);
    /* A picture does not scroll: many folded bands widen it. */
    layout->width += layout->overflow.x;
    layout->overflow.x = 0;

    ChainPicture *self = g_new(ChainPicture, 1);
    *self = (ChainPicture){.picture = {layout->width, ceil(layout->height + (room > 0 ? 0 : CAPTION_HEIGHT)),
                                       paint, write_tikz, free_picture},
                           .diagram = diagram,
                           .layout = layout,
                           .arrows = cp_chain_arrows_new(layout)};
    self->shown = cp_chain_arrows_within(self->arrows, cp_chain_visible(layout, (CpPoint){0, 0}));
    return &self->picture;
}
