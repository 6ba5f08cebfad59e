#include "ui/draw/export/catalogue.h"

#include <glib/gi18n.h>

#include "core/decide/statement.h"
#include "core/edit/strategy/intervals.h"
#include "core/exchange/export/caveats.h"
#include "core/exchange/export/dot.h"
#include "core/exchange/export/drn.h"
#include "core/exchange/export/mealy-dot.h"
#include "core/exchange/export/prism.h"
#include "core/exchange/export/table.h"
#include "core/explore/curve.h"
#include "core/explore/inspect.h"
#include "core/synth/prove/realisability.h"
#include "ui/draw/chain/figure/picture.h"
#include "ui/draw/chain/scene/arrows.h"
#include "ui/draw/common/text.h"
#include "ui/draw/model/picture.h"
#include "ui/draw/plot/charts.h"
#include "ui/draw/plot/frame.h"
#include "ui/draw/strip/figure.h"
#include "ui/draw/strip/picture.h"

enum {
    MODEL_LABEL_SIZE = 14,
    STRATEGY_LABEL_SIZE = 11,
    CHAIN_LABEL_SIZE = 12,
    USUAL_STRATEGY_ROOM = 640,
};

static const double LEAST_MODEL_LABEL_SIZE = 12.5;

static CpPicture *draw_model(const CpExportInput *input, GError **error)
{
    CpPicture *picture = cp_model_figure_new(
        input->model, cp_figure_room(&input->figure, MODEL_LABEL_SIZE),
        cp_figure_widest(&input->figure, MODEL_LABEL_SIZE, LEAST_MODEL_LABEL_SIZE), input->control);
    if (picture == NULL)
        cp_control_check(input->control, error);
    return picture;
}

static CpPicture *draw_strategy(const CpExportInput *input, GError **error)
{
    const double room = cp_figure_room(&input->figure, STRATEGY_LABEL_SIZE);
    if (cp_figure_is_sized(&input->figure) || input->theme->is_grey)
        return cp_strategy_figure_new(input->model, input->strategy, room > 0 ? room : USUAL_STRATEGY_ROOM);
    return cp_strategy_picture_new(input->model, input->strategy);
}

static CpPicture *draw_plot(const CpExportInput *input, GError **error)
{
    return cp_plot_picture_new(input->plot, cp_figure_room(&input->figure, CP_PLOT_TEXT_SIZE));
}

static gboolean has_crossed_label(const GPtrArray *arrows)
{
    for (guint i = 0; arrows != NULL && i < arrows->len; i++)
        if (((const CpChainArrow *)arrows->pdata[i])->is_label_crossed)
            return TRUE;
    return FALSE;
}

static CpPicture *draw_chain(const CpExportInput *input, GError **error)
{
    const double room = cp_figure_room(&input->figure, CHAIN_LABEL_SIZE);
    CpPicture *picture =
        cp_chain_picture_new(input->model, input->question, input->strategy, room, input->control, error);
    if (picture != NULL && room > 0 && input->warnings != NULL &&
        has_crossed_label(cp_chain_picture_arrows(picture)))
        g_ptr_array_add(input->warnings, g_strdup("some labels sit on an arrow"));
    return picture;
}

static CpPicture *draw_curves(const CpExportInput *input, GError **error)
{
    const CpModel *model = input->model;
    const guint state = input->question->start_state;
    g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
    const gboolean is_logarithmic = cp_counters_need_logarithms(model, input->question, drawn);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, CP_PLOT_DIGITS, input->control);
    if (!cp_explore_curves(model, input->question, state, is_logarithmic, &sink, error))
        return NULL;
    CpPlot *plot = cp_curves_plot(model, state, is_logarithmic, samples);
    plot->y.is_logarithmic = cp_plot_wants_logarithms(plot);
    return cp_plot_picture_take(plot, cp_figure_room(&input->figure, CP_PLOT_TEXT_SIZE));
}

static gboolean write_model_prism(GString *out, const CpExportInput *input, GError **error)
{
    return cp_export_prism(out, input->model, input->question, NULL, input->control, error);
}

static gboolean write_chain_prism(GString *out, const CpExportInput *input, GError **error)
{
    return cp_export_prism(out, input->model, input->question, input->strategy, input->control, error);
}

static gboolean write_model_properties(GString *out, const CpExportInput *input, GError **error)
{
    return cp_export_properties(out, input->model, input->question, NULL, input->control, error);
}

static gboolean write_chain_properties(GString *out, const CpExportInput *input, GError **error)
{
    return cp_export_properties(out, input->model, input->question, input->strategy, input->control, error);
}

static gboolean write_model_drn(GString *out, const CpExportInput *input, GError **error)
{
    return cp_export_drn(out, input->model, input->question, NULL, input->control, error);
}

static gboolean write_chain_drn(GString *out, const CpExportInput *input, GError **error)
{
    return cp_export_drn(out, input->model, input->question, input->strategy, input->control, error);
}

static gboolean write_model_dot(GString *out, const CpExportInput *input, GError **error)
{
    cp_export_model_dot(out, input->model, input->question);
    return TRUE;
}

static gboolean write_chain_dot(GString *out, const CpExportInput *input, GError **error)
{
    const CpChainOptions options = {.digits = input->digits};
    g_autoptr(CpChain) chain =
        cp_chain_build(input->model, input->question, input->strategy, &options, input->control, error);
    return chain != NULL && cp_export_chain_dot(out, chain, input->digits, input->control, error);
}

static gboolean write_strategy_csv(GString *out, const CpExportInput *input, GError **error)
{
    cp_export_strategy_csv(out, input->model, input->strategy);
    return TRUE;
}

static gboolean write_strategy_latex(GString *out, const CpExportInput *input, GError **error)
{
    cp_export_strategy_latex(out, input->model, input->strategy);
    return TRUE;
}

static gboolean write_mealy(GString *out, const CpExportInput *input, GError **error)
{
    return cp_export_mealy(out, input->model, input->question, input->strategy, error);
}

static gboolean write_verification(GString *out, const CpExportInput *input, GError **error)
{
    g_autoptr(CpFormula) formula =
        cp_encode_verification(input->model, input->question, input->strategy, FALSE, input->control, error);
    g_autofree char *script = formula != NULL ? cp_formula_smtlib(formula) : NULL;
    g_string_append(out, script != NULL ? script : "");
    return script != NULL;
}

static gboolean write_realisability(GString *out, const CpExportInput *input, GError **error)
{
    g_autofree char *script =
        cp_realisability_smtlib(input->model, input->question, input->strategy_class, input->control, error);
    g_string_append(out, script != NULL ? script : "");
    return script != NULL;
}

static const CpExportSubject MODEL = {
    "model", N_("Model"), N_("The states and actions. PRISM and DRN carry the rewards and questions too."),
    .draw = draw_model, .label_size = MODEL_LABEL_SIZE};
static const CpExportSubject STRATEGY = {"strategy",
                                         N_("Strategy"),
                                         N_("What the selected strategy plays in each interval."),
                                         .needs_strategy = TRUE,
                                         .draw = draw_strategy,
                                         .label_size = STRATEGY_LABEL_SIZE};
static const CpExportSubject CHAIN = {"chain",
                                      N_("Markov Chain"),
                                      N_("The model under the selected strategy: compressed in pictures and "
                                         "DOT, and with every counter value in PRISM and DRN."),
                                      .needs_strategy = TRUE,
                                      .draw = draw_chain,
                                      .label_size = CHAIN_LABEL_SIZE};
static const CpExportSubject PLOT = {"plot", N_("Plot"), N_("The part of the plot that is in view."),
                                     .draw = draw_plot, .label_size = CP_PLOT_TEXT_SIZE};
static const CpExportSubject CURVES = {"curves",
                                       N_("Value Curves"),
                                       N_("The value of every strategy against the starting counter."),
                                       .needs_strategy = TRUE,
                                       .draw = draw_curves,
                                       .label_size = CP_PLOT_TEXT_SIZE};
static const CpExportSubject MEALY = {
    "mealy", N_("Mealy Machine"),
    N_("The machine that plays the selected strategy without seeing the counter."), .needs_strategy = TRUE};

static const CpExportSubject VERIFICATION = {
    "verification", N_("Verification Formula"),
    N_("Whether the selected strategy meets the threshold, in the theory of the reals."),
    .needs_strategy = TRUE};

static const CpExportSubject REALISABILITY = {
    "realisability", N_("Realisability Formula"),
    N_("Whether some strategy of those that Synthesise searches meets "
       "the threshold, in the theory of the reals."),
    .needs_class = TRUE};

static const CpExportFormat SVG = {"svg", N_("SVG picture"), .suffix = "svg"};
static const CpExportFormat PDF = {"pdf", N_("PDF picture"), "pdf", .is_binary = TRUE};
static const CpExportFormat PNG = {"png", N_("PNG picture"), "png", .is_binary = TRUE};
static const CpExportFormat TIKZ = {"tikz", N_("TikZ picture"), .suffix = "tex"};
static const CpExportFormat LATEX = {"latex", N_("LaTeX table"), .suffix = "tex"};
static const CpExportFormat CSV = {"csv", N_("CSV table"), .suffix = "csv"};
static const CpExportFormat DOT = {"dot", N_("Graphviz DOT"), .suffix = "dot"};
static const CpExportFormat PRISM = {"prism", "PRISM", "prism", .needs_bound = TRUE};
static const CpExportFormat PROPS = {"props", N_("PRISM properties"), "props", .needs_bound = TRUE};
static const CpExportFormat DRN = {"drn", N_("Storm DRN"), "drn", .needs_bound = TRUE};

static const CpExportFormat SMT = {"smt2", N_("SMT-LIB 2"), .suffix = "smt2"};

static const CpExport exports[] = {
    {&MODEL, &SVG, NULL},
    {&MODEL, &PDF, NULL},
    {&MODEL, &PNG, NULL},
    {&MODEL, &TIKZ, NULL},
    {&MODEL, &DOT, write_model_dot},
    {&MODEL, &PRISM, write_model_prism},
    {&MODEL, &PROPS, write_model_properties},
    {&MODEL, &DRN, write_model_drn},
    {&STRATEGY, &SVG, NULL},
    {&STRATEGY, &PDF, NULL},
    {&STRATEGY, &PNG, NULL},
    {&STRATEGY, &TIKZ, NULL},
    {&STRATEGY, &LATEX, write_strategy_latex},
    {&STRATEGY, &CSV, write_strategy_csv},
    {&CHAIN, &SVG, NULL},
    {&CHAIN, &PDF, NULL},
    {&CHAIN, &PNG, NULL},
    {&CHAIN, &TIKZ, NULL},
    {&CHAIN, &DOT, write_chain_dot},
    {&CHAIN, &PRISM, write_chain_prism},
    {&CHAIN, &PROPS, write_chain_properties},
    {&CHAIN, &DRN, write_chain_drn},
    {&CURVES, &SVG, NULL},
    {&CURVES, &PDF, NULL},
    {&CURVES, &PNG, NULL},
    {&CURVES, &TIKZ, NULL},
    {&MEALY, &DOT, write_mealy},
    {&VERIFICATION, &SMT, write_verification},
    {&REALISABILITY, &SMT, write_realisability},
};

static const CpExport plot_exports[] = {
    {&PLOT, &SVG, NULL}, {&PLOT, &PDF, NULL}, {&PLOT, &PNG, NULL}, {&PLOT, &TIKZ, NULL}};

guint cp_exports_count(void)
{
    return G_N_ELEMENTS(exports);
}

const CpExport *cp_exports_get(guint index)
{
    return &exports[index];
}

GPtrArray *cp_exports_of(const char *subject)
{
    const gboolean is_plot = g_str_equal(subject, PLOT.name);
    const CpExport *table = is_plot ? plot_exports : exports;
    GPtrArray *found = g_ptr_array_new();
    for (guint i = 0; i < (is_plot ? G_N_ELEMENTS(plot_exports) : G_N_ELEMENTS(exports)); i++)
        if (g_str_equal(table[i].subject->name, subject))
            g_ptr_array_add(found, (gpointer)&table[i]);
    return found;
}

const CpExport *cp_exports_find(const char *subject, const char *format)
{
    g_autoptr(GPtrArray) all = cp_exports_of(subject);
    for (guint i = 0; i < all->len; i++)
        if (g_str_equal(((const CpExport *)all->pdata[i])->format->name, format))
            return all->pdata[i];
    return NULL;
}

gboolean cp_export_takes_drawing(const CpExport *export)
{
    return (export->subject == &MODEL || export->subject == &PLOT) && export->write == NULL;
}

static GBytes *run_picture(const CpExport *export, const CpExportInput *input, GError **error)
{
    CpPictureFormat format = CP_PICTURE_SVG;
    cp_picture_format_from_name(&format, export->format->name);
    g_autoptr(CpPicture) picture = export->subject->draw(input, error);
    if (picture == NULL)
        return NULL;
    const CpPicturePage page = cp_figure_page(&input->figure, picture, export->subject->label_size);
    if (page.points_per_unit > 0 && input->warnings != NULL)
        cp_figure_check(input->warnings, picture, page);
    return cp_picture_to_page(picture, format, input->theme, page, error);
}

GBytes *cp_export_run(const CpExport *export, const CpExportInput *input, GError **error)
{
    if (export->write != NULL) {
        g_autoptr(GString) out = g_string_new(NULL);
        return export->write(out, input, error) ? g_string_free_to_bytes(g_steal_pointer(&out)) : NULL;
    }
    cp_text_set_font(input->figure.font);
    GBytes *content = run_picture(export, input, error);
    cp_text_set_font(NULL);
    return content;
}

GStrv cp_export_caveats(const CpExport *export, const CpExportInput *input)
{
    const CpStrategy *strategy = export->subject->needs_strategy ? input->strategy : NULL;
    g_autoptr(CpCheckerPlan) plan =
        export->format->needs_bound ? cp_checker_plan_new(input->model, input->question, strategy, "", NULL)
                                    : NULL;
    return plan != NULL ? cp_checker_caveats(plan, export->format != &DRN) : g_new0(char *, 1);
}
