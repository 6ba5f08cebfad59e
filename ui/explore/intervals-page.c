/* The best value against the number of intervals allowed. Like all synthesis, it is asked for. */
#include <glib/gi18n.h>

#include "core/explore/sweep.h"
#include "ui/draw/plot/choice-charts.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

#define MAX_INTERVALS 200
#define SECONDS_FOR_EACH 10

struct _CpIntervalsPage {
    CpExplorePage parent_instance;
    GtkWidget *count, *size, *cyclic, *randomised;
    gboolean was_asked;
    guint64 max_intervals;
};

G_DEFINE_FINAL_TYPE(CpIntervalsPage, cp_intervals_page, CP_TYPE_EXPLORE_PAGE)

typedef struct {
    CpExploreTask task;
    CpStrategyClass *widest;
} IntervalsTask;

static gboolean run(const CpExploreTask *task, const CpSink *sink, GError **error)
{
    const CpIntervalSweep sweep = {((const IntervalsTask *)task)->widest, SECONDS_FOR_EACH,
                                   cp_session_z3_helper()};
    return cp_explore_intervals(task->model, task->model->asked, &sweep, sink, error);
}

static void clear(CpExploreTask *task)
{
    cp_class_free(((IntervalsTask *)task)->widest);
}

/* An empty entry allows what the bound allows, or with no bound its placeholder. */
static CpStrategyClass *read_class(CpIntervalsPage *self)
{
    CpExplorePage *page = CP_EXPLORE_PAGE(self);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    cp_auto_fmpz(size);
    fmpz_set_ui(size, 1000);
    if (model->is_bounded)
        fmpz_add_ui(size, model->bound, model->floor_stays && model->bound_stays);
    g_autofree char *usual = cp_expression_of_integer(size);
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->size), usual);
    const char *typed = gtk_editable_get_text(GTK_EDITABLE(self->size));
    const CpClassRequest request = {.intervals = gtk_editable_get_text(GTK_EDITABLE(self->count)),
                                    .size = *typed ? typed : usual,
                                    .cyclic = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->cyclic)),
                                    .randomised =
                                        gtk_check_button_get_active(GTK_CHECK_BUTTON(self->randomised))};
    g_autoptr(GError) error = NULL;
    CpStrategyClass *widest = cp_class_read(model, &request, NULL, &error);
    if (widest == NULL)
        cp_explore_page_refuse(page, "%c%s.", g_ascii_toupper(error->message[0]), error->message + 1);
    return widest;
}

static void refresh(CpExplorePage *page)
{
    CpIntervalsPage *self = CP_INTERVALS_PAGE(page);
    g_autoptr(CpStrategyClass) widest =
        cp_field_integer(&self->max_intervals, page, self->count, 1, MAX_INTERVALS) ? read_class(self) : NULL;
    if (widest == NULL)
        return;
    if (!self->was_asked) {
        cp_explore_page_refuse(page,
                               _("How many intervals does a good strategy need? Search finds the best value "
                                 "with one, with two and so on, each within %d seconds."),
                               SECONDS_FOR_EACH);
        return;
    }
    const IntervalsTask task = {{.run = run, .clear = clear}, g_steal_pointer(&widest)};
    cp_explore_page_run(page, &task.task, sizeof task);
}

static void on_search(CpIntervalsPage *self)
{
    self->was_asked = TRUE;
    cp_explore_page_refresh(CP_EXPLORE_PAGE(self));
    self->was_asked = FALSE;
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    return cp_intervals_plot(cp_session_model(cp_explore_page_session(page)),
                             CP_INTERVALS_PAGE(page)->max_intervals, samples);
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    for (guint i = 0; i < samples->len; i++) {
        if (((const CpSample *)samples->pdata[i])->is_unfinished)
            return g_strdup(_("Where the two lines part, the best value lies between them."));
    }
    return g_strdup(_("Each value is proved optimal. Point at one to see its cuts."));
}

static void cp_intervals_page_class_init(CpIntervalsPageClass *class)
{
    class->parent_class.topic = "intervals";
    class->parent_class.ignores_strategies = TRUE;
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.summary = summary;
}

static void cp_intervals_page_init(CpIntervalsPage *self)
{
    CpExplorePage *page = CP_EXPLORE_PAGE(self);
    self->count = cp_field_add_entry(page, "intervals-count", _("Up to"), "6", 3);
    self->size = cp_field_add_entry(page, "intervals-size", _("intervals of size at most"), "", 6);
    self->cyclic = cp_field_add_check(page, "intervals-cyclic", _("Repeating"));
    self->randomised = cp_field_add_check(page, "intervals-randomised", _("Mixed"));
    GtkWidget *search = gtk_button_new_with_label(_("Search"));
    gtk_widget_add_css_class(search, "suggested-action");
    g_signal_connect_swapped(search, "clicked", G_CALLBACK(on_search), self);
    cp_explore_page_add_control(page, NULL, search);
}
