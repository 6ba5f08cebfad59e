#include "ui/draw/chain/figure/picture.h"

#include <math.h>

#include "ui/draw/chain/explain.h"
#include "ui/draw/chain/figure/advice.h"
#include "ui/draw/chain/figure/nest.h"
#include "ui/draw/chain/figure/tikz.h"
#include "ui/draw/chain/figure/untangle.h"
#include "ui/draw/chain/scene/legend.h"
#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/chain/scene/stages.h"
#include "ui/draw/common/census.h"

static const double LEAST_WIDTH = 720, SLIDE_WIDTH = 960, CAPTION_HEIGHT = 44, STAGES_MARGIN = 12;
static const double AMPLE_HEADROOM = 60;
/* A figure folds ever more columns, until its labels have room. */
static const double PITCHES[] = {33, 36, 40, 45, 51, 58, 66, 78};

enum {
    MOST_ARROWS = 40 /* with more, an overview is always easier to read */
};

typedef struct {
    CpPicture picture;
    CpChainDiagram *diagram;
    CpChainLayout *layout;
    CpChainArrows *arrows;
    GPtrArray *shown;
    CpChainStage stage; /* before the last, there are no layout and no arrows */
    double margin;      /* about the stages */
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
    g_autofree char *lesson = cp_chain_lesson(self->diagram, layout->scope, layout->has_overview);
    const CpTextStyle style = {.size = 12, .colour = theme->muted, .anchor = CP_ANCHOR_TOP};
    cp_text_paint(cr, summary, (CpPoint){picture->width / 2, layout->height}, &style);
    cp_text_paint(cr, lesson, (CpPoint){picture->width / 2, layout->height + 17}, &style);
}

static void write_tikz(const CpPicture *picture, GString *out)
{
    const ChainPicture *self = (const ChainPicture *)picture;
    cp_chain_write_tikz(out, self->layout, self->shown);
}

static void paint_stages(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    const ChainPicture *self = (const ChainPicture *)picture;
    cairo_save(cr);
    cairo_translate(cr, self->margin, self->margin);
    cp_chain_paint_stages(cr, self->diagram, self->stage, theme, picture->width - 2 * self->margin, INFINITY);
    cairo_restore(cr);
}

static void clear_layout(ChainPicture *self)
{
    g_clear_pointer(&self->shown, g_ptr_array_unref);
    g_clear_pointer(&self->arrows, cp_chain_arrows_free);
    g_clear_pointer(&self->layout, cp_chain_layout_free);
}

static void free_picture(CpPicture *picture)
{
    ChainPicture *self = (ChainPicture *)picture;
    clear_layout(self);
    cp_chain_diagram_free(self->diagram);
    g_free(self);
}

static void lay_out_once(ChainPicture *self, const CpChainRequest *request)
{
    clear_layout(self);
    CpChainLayout *layout = self->layout = cp_chain_layout_new(self->diagram, request);
    /* A picture does not scroll: many folded bands widen it. */
    layout->width += layout->overflow.x;
    layout->overflow.x = 0;
    self->arrows = cp_chain_arrows_new(layout);
    self->shown = cp_chain_arrows_within(self->arrows, cp_chain_visible(layout, (CpPoint){0, 0}));
    self->picture =
        (CpPicture){layout->width, ceil(layout->height + (request->is_figure ? 0 : CAPTION_HEIGHT)), paint,
                    write_tikz, free_picture};
}

/* Arrows that nest say how high their lane must be. */
static void lay_out(ChainPicture *self, CpChainRequest request)
{
    const double gap = 3.5 + 4 * request.stretch;
    request.headroom = (CpChainHeadroom){AMPLE_HEADROOM, AMPLE_HEADROOM};
    lay_out_once(self, &request);
    if (!self->layout->is_nested)
        return;
    request.headroom = cp_chain_nest(self->layout, self->shown, gap);
    lay_out_once(self, &request);
    cp_chain_nest(self->layout, self->shown, gap);
}

static guint count_left_out(const ChainPicture *self)
{
    CpTextCensus census = cp_picture_take_census(&self->picture);
    g_array_unref(census.boxes);
    return census.n_left_out;
}

static guint count_folded(const CpChainLayout *layout)
{
    guint count = 0;
    for (guint i = 0; i < layout->n_slots; i++)
        count += !layout->slots[i].is_detailed;
    return count;
}

/* Of what a layout leaves unsaid, and of the height that it takes. */
static double cost_of_layout(const CpChainLayout *layout, const CpChainRequest *request)
{
    const double of_column = 2.6, of_folding = 2, of_height = 1.2, of_jump = 3, of_run = 26, of_overview = 30,
                 of_aside = 3;
    const CpChainRun *run = &layout->extent->run;
    const guint n_folded = count_folded(layout);
    const double hidden = n_folded == 0 || run->n_jumps == 0 ? 0
                          : !layout->shows_run               ? 1
                          : layout->slots[layout->slot_of_column[cp_chain_run_column(run, 1)]].is_detailed
                              ? 0
                              : 0.3;
    return of_column * n_folded + of_folding * (n_folded > 0) + of_height * request->stretch +
           fmin(of_jump * run->n_jumps, of_run) * hidden + of_overview * layout->has_overview +
           of_aside * cp_chain_legend_has_choices(layout);
}

/* Weighs that against the tangle of its arrows. */
static void fit_figure(ChainPicture *self, CpChainRequest request, const CpControl *control)
{
    static const double stretches[] = {0, 0.35, 0.7};
    const double cost_of_tangle = 0.25, cost_of_loss = 40;
    const guint n_last_attempts = 8, n_shapes = G_N_ELEMENTS(stretches) * G_N_ELEMENTS(PITCHES);
    const CpChainExtent *extent = &self->diagram->extents[request.scope];
    const gboolean has_choice = request.states == CP_STATES_AUTOMATIC && extent->overview != NULL &&
                                !cp_chain_shows_overview(extent, request.states);
    CpChainRequest best = request;
    double least = INFINITY;
    for (guint i = 0; i < n_shapes * (has_choice ? 2 : 1); i++) {
        if (has_choice)
            request.states = i < n_shapes ? CP_STATES_TOGETHER : CP_STATES_APART;
        request.pitch = PITCHES[i % n_shapes / G_N_ELEMENTS(stretches)];
        request.stretch = stretches[i % G_N_ELEMENTS(stretches)];
        lay_out(self, request);
        double cost = cost_of_layout(self->layout, &request);
        if (cost >= least || (has_choice && !self->layout->has_overview && self->shown->len > MOST_ARROWS))
            continue;
        cost += cost_of_tangle * cp_chain_untangle(self->layout, self->shown, 1);
        if (cost < least)
            cost += cost_of_loss * count_left_out(self);
        if (cost < least) {
            least = cost;
            best = request;
        }
        if (cp_control_stopped(control))
            break;
    }
    lay_out(self, best);
    cp_chain_untangle(self->layout, self->shown, n_last_attempts);
}

CpPicture *cp_chain_picture_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                                double room, const CpControl *control, GError **error)
{
    const CpDocument *document = model->document;
    CpChainDiagram *diagram =
        cp_chain_diagram_new(model, question, strategy, cp_chain_updates(document), control, error);
    if (diagram == NULL)
        return NULL;
    ChainPicture *self = g_new(ChainPicture, 1);
    *self = (ChainPicture){.diagram = diagram,
                           .stage = diagram->lesson != NULL ? cp_chain_stage(document) : CP_STAGE_CHAIN};
    if (self->stage != CP_STAGE_CHAIN) {
        const double width = room > 0 ? room : LEAST_WIDTH;
        self->margin = room > 0 ? 0 : STAGES_MARGIN;
        self->picture = (CpPicture){width + 2 * self->margin,
                                    cp_chain_stages_height(diagram, self->stage, width) + 2 * self->margin,
                                    paint_stages, NULL, free_picture};
        return &self->picture;
    }
    g_autofree gboolean *folds = cp_chain_folds(document, diagram->chain);
    CpChainRequest request = cp_chain_request(document, folds, room, 0);
    request.is_figure = room > 0;
    if (request.is_figure) {
        fit_figure(self, request, control);
    } else {
        request.width = CLAMP(cp_chain_easy_width(diagram, request.scope), LEAST_WIDTH, SLIDE_WIDTH);
        cp_chain_advise(diagram, document, request.width, 0);
        lay_out(self, request);
    }
    return &self->picture;
}

const GPtrArray *cp_chain_picture_arrows(const CpPicture *picture)
{
    return ((const ChainPicture *)picture)->shown;
}
