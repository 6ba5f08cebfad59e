/* The value as a constant varies. */
#include <glib/gi18n.h>

#include "core/explore/sweep.h"
#include "core/text/numbers.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

#define MAX_POINTS 500
#define SECONDS_FOR_EACH 10

struct _CpSweepPage {
    CpExplorePage parent_instance;
    GtkWidget *constants, *from, *to, *points, *logarithmic, *subject;
    char *constant; /* that the range was suggested for */
    fmpq range[2];
    gboolean is_whole, shows_cuts;
};

G_DEFINE_FINAL_TYPE(CpSweepPage, cp_sweep_page, CP_TYPE_EXPLORE_PAGE)

typedef struct {
    CpExploreTask task;
    char *constant;
    GArray *values;
    CpSweepSubject subject;
    const char *z3_helper;
} SweepTask;

static gboolean run(const CpExploreTask *task, const CpSink *sink, GError **error)
{
    const SweepTask *own = (const SweepTask *)task;
    const CpConstantSweep sweep = {own->constant, own->values,      own->subject,
                                   NULL,          SECONDS_FOR_EACH, own->z3_helper};
    return cp_explore_sweep(task->model->document, &sweep, sink, error);
}

static void clear(CpExploreTask *task)
{
    g_free(((SweepTask *)task)->constant);
    g_array_unref(((SweepTask *)task)->values);
}

static void show_number(GtkWidget *entry, const fmpq_t number)
{
    g_autofree char *text = cp_expression_of_fraction(number);
    cp_field_set_text(entry, text);
}

/* Returns its present value, or NULL where there is no constant. */
static const fmpq *choose_constant(CpSweepPage *self, const CpModel *model)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < cp_document_n_lines(model->document); i++) {
        const CpLine *line = cp_document_line(model->document, i);
        if (line->kind == CP_LINE_CONST)
            g_ptr_array_add(names, (gpointer)line->constant.name.text);
    }
    if (names->len == 0)
        return NULL;
    const char *name = names->pdata[cp_field_offer(self->constants, names, 0)];
    const fmpq *present = cp_constants_get(model->constants, name);
    if (g_strcmp0(name, self->constant) != 0) {
        g_free(self->constant);
        self->constant = g_strdup(name);
        cp_sweep_suggest_about(self->range, self->range + 1, present);
        show_number(self->from, self->range);
        show_number(self->to, self->range + 1);
    }
    return present;
}

static CpSweepSubject choose_subject(CpSweepPage *self)
{
    g_autoptr(GPtrArray) subjects = g_ptr_array_new();
    g_ptr_array_add(subjects, _("This strategy"));
    g_ptr_array_add(subjects, _("Each strategy"));
    g_ptr_array_add(subjects, _("The best value"));
    g_ptr_array_add(subjects, _("The best cuts"));
    static const CpSweepSubject meanings[] = {CP_SWEEP_ONE_STRATEGY, CP_SWEEP_EVERY_STRATEGY,
                                              CP_SWEEP_BEST_OF_ALL, CP_SWEEP_BEST_CUTS};
    return meanings[cp_field_offer(self->subject, subjects, 0)];
}

static void refresh(CpExplorePage *page)
{
    CpSweepPage *self = CP_SWEEP_PAGE(page);
    const fmpq *present = choose_constant(self, cp_session_model(cp_explore_page_session(page)));
    const CpSweepSubject subject = choose_subject(self);
    self->shows_cuts = subject == CP_SWEEP_BEST_CUTS;
    gtk_widget_set_sensitive(gtk_widget_get_parent(self->constants), present != NULL);
    if (!present) {
        cp_explore_page_refuse(
            page, _("A sweep varies a constant. Add one under Constants in the sidebar, and use it "
                    "in a probability, a guard, a cut, the bound or the start."));
        return;
    }
    guint64 n_points = 0;
    if (!cp_field_number(self->range, page, self->from) ||
        !cp_field_number(self->range + 1, page, self->to) ||
        !cp_field_integer(&n_points, page, self->points, 2, MAX_POINTS) ||
        (subject == CP_SWEEP_ONE_STRATEGY && !cp_explore_page_need_strategy(page)))
        return;
    const CpSweepRange range = {self->range, self->range + 1, NULL, n_points,
                                gtk_check_button_get_active(GTK_CHECK_BUTTON(self->logarithmic))};
    g_autoptr(GError) error = NULL;
    GArray *values = cp_sweep_values_of_range(&range, present, &error);
    if (!values) {
        cp_explore_page_refuse(page, _("Change the range: %s."), error->message);
        return;
    }
    self->is_whole = TRUE;
    for (guint i = 0; i < values->len; i++)
        self->is_whole &= fmpz_is_one(fmpq_denref(&g_array_index(values, fmpq, i)));
    const SweepTask task = {
        {.run = run, .clear = clear}, g_strdup(self->constant), values, subject, cp_session_z3_helper()};
    cp_explore_page_run(page, &task.task, sizeof task);
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    const CpSweepPage *self = CP_SWEEP_PAGE(page);
    g_autofree char *title = g_strdup_printf(
        self->shows_cuts ? _("Where the best strategy switches as %s varies") : _("Value as %s varies"),
        self->constant);
    CpPlot *plot =
        self->shows_cuts
            ? cp_plot_new(title, self->constant,
                          cp_session_model(cp_explore_page_session(page))->counter_name)
            : cp_value_plot_new(cp_session_model(cp_explore_page_session(page)), title, self->constant);
    plot->y.is_whole = self->shows_cuts;
    plot->x.is_whole = self->is_whole;
    plot->x.is_logarithmic = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->logarithmic));
    cp_plot_add_samples(plot, samples, self->range, CP_PLOT_DIGITS);
    if (!self->shows_cuts)
        cp_plot_add_fixed_threshold(plot, cp_session_model(cp_explore_page_session(page)));
    return plot;
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    guint n_gaps = 0;
    for (guint i = 0; i < samples->len; i++)
        n_gaps += ((const CpSample *)samples->pdata[i])->gap != NULL;
    if (n_gaps == 0)
        return g_strdup_printf(_("%u points."), samples->len);
    return g_strdup_printf(_("%u points, %u of them without a value. Point at a cross to see why."),
                           samples->len, n_gaps);
}

static void reset(CpExplorePage *page)
{
    CpSweepPage *self = CP_SWEEP_PAGE(page);
    g_clear_pointer(&self->constant, g_free);
    cp_field_forget(self->constants);
    cp_field_forget(self->subject);
}

static void cp_sweep_page_finalize(GObject *object)
{
    CpSweepPage *self = CP_SWEEP_PAGE(object);
    g_free(self->constant);
    fmpq_clear(self->range);
    fmpq_clear(self->range + 1);
    G_OBJECT_CLASS(cp_sweep_page_parent_class)->finalize(object);
}

static void cp_sweep_page_class_init(CpSweepPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_sweep_page_finalize;
    class->parent_class.topic = "sweep";
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.summary = summary;
    class->parent_class.reset = reset;
}

static void cp_sweep_page_init(CpSweepPage *self)
{
    CpExplorePage *page = CP_EXPLORE_PAGE(self);
    fmpq_init(self->range);
    fmpq_init(self->range + 1);
    self->constants = cp_field_add_list(page, "sweep-constant", _("Vary"));
    self->from = cp_field_add_entry(page, "sweep-from", _("from"), "", 6);
    self->to = cp_field_add_entry(page, "sweep-to", _("to"), "", 7);
    self->points = cp_field_add_entry(page, "sweep-points", _("points"), "41", 3);
    self->logarithmic = cp_field_add_check(page, "sweep-logarithmic", _("Log"));
    gtk_widget_set_tooltip_text(self->logarithmic, _("Space the points by equal factors"));
    self->subject = cp_field_add_list(page, "sweep-subject", NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->subject), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("What to plot"), -1);
}
