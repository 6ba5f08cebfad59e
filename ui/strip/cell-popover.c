#include "ui/strip/cell-popover.h"

#include "core/edit/strategy/intervals.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/explore/inspect.h"
#include "core/explore/labels.h"
#include "ui/session/sample-job.h"
#include "ui/widgets/prompt.h"
#include "ui/widgets/style.h"

#define SCORE_DIGITS 6

#define CP_TYPE_CELL_POPOVER (cp_cell_popover_get_type())
G_DECLARE_FINAL_TYPE(CpCellPopover, cp_cell_popover, CP, CELL_POPOVER, GtkPopover)

typedef struct {
    CpCellPopover *popover;
    guint index;
    CpColour colour;
    GtkWidget *score, *share; /* NULL where the action is not on offer */
} Action;

struct _CpCellPopover {
    GtkPopover parent_instance;
    CpSession *session;
    guint interval, state, n_actions;
    Action *actions;
    GtkWidget *pages, *complaint;
    CpRunner *runner;
};

G_DEFINE_FINAL_TYPE(CpCellPopover, cp_cell_popover, GTK_TYPE_POPOVER)

typedef struct {
    CpModel *model;
    guint interval, state;
} Request;

static void request_free(gpointer data)
{
    Request *request = data;
    cp_model_unref(request->model);
    g_free(request);
}

static gpointer score_actions(CpJob *job, gconstpointer data)
{
    const Request *request = data;
    const CpSink sink = cp_job_sink(job, SCORE_DIGITS);
    cp_explore_alternatives(request->model, request->model->asked, request->interval, request->state, &sink,
                            NULL);
    return NULL;
}

static void show_score(gpointer owner, gpointer part, gconstpointer request)
{
    const CpCellPopover *self = owner;
    g_autoptr(CpSample) sample = part;
    const guint action = fmpz_get_ui(fmpq_numref(sample->x));
    if (action < self->n_actions && !sample->gap) {
        g_autofree char *text = cp_value_text(&sample->value, SCORE_DIGITS);
        gtk_label_set_text(GTK_LABEL(self->actions[action].score), text);
    }
}

static void scores_done(gpointer owner, gpointer result, gconstpointer request)
{
    const CpCellPopover *self = owner;
    for (guint a = 0; a < self->n_actions; a++) {
        GtkWidget *score = self->actions[a].score;
        if (score && g_str_equal(gtk_label_get_text(GTK_LABEL(score)), "…"))
            gtk_label_set_text(GTK_LABEL(score), "");
    }
}

static void start_scoring(CpCellPopover *self)
{
    static const CpJobKind kind = {.work = score_actions,
                                   .done = scores_done,
                                   .partial = show_score,
                                   .free_request = request_free,
                                   .free_part = (GDestroyNotify)cp_sample_free};
    const CpModel *model = cp_session_model(self->session);
    if (!cp_model_is_sound(model)) {
        scores_done(self, NULL, NULL);
        return;
    }
    Request *request = g_new(Request, 1);
    *request = (Request){cp_model_ref(model), self->interval, self->state};
    self->runner = cp_runner_new(&kind, self);
    cp_runner_submit(self->runner, request);
}

static void on_action_clicked(GtkButton *button, const Action *action)
{
    const CpCellPopover *self = action->popover;
    g_autoptr(GError) error = NULL;
    CpDocument *edited =
        cp_edit_choose(cp_session_model(self->session), self->interval, self->state, action->index, &error);
    cp_commit_or_complain(self->session, edited, error, self->complaint);
}

/* An empty entry leaves its action out, and a star gives it a share of the rest. */
static void apply_mix(CpCellPopover *self)
{
    g_autofree const char **shares = g_new0(const char *, self->n_actions);
    for (guint a = 0; a < self->n_actions; a++) {
        const char *text =
            self->actions[a].share ? gtk_editable_get_text(GTK_EDITABLE(self->actions[a].share)) : "";
        text += strspn(text, " ");
        shares[a] = !*text ? NULL : g_str_equal(text, "*") ? "" : text;
    }
    g_autoptr(GError) error = NULL;
    CpDocument *edited =
        cp_edit_choose_mix(cp_session_model(self->session), self->interval, self->state, shares, &error);
    cp_commit_or_complain(self->session, edited, error, self->complaint);
}

static void show_mix_page(CpCellPopover *self)
{
    gtk_stack_set_visible_child_name(GTK_STACK(self->pages), "mix");
    gtk_popover_present(GTK_POPOVER(self));
    for (guint a = 0; a < self->n_actions; a++) {
        if (self->actions[a].share) {
            gtk_widget_grab_focus(self->actions[a].share);
            break;
        }
    }
}

static void paint_swatch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Action *action = data;
    cp_path_rounded(cr, cp_rect_around((CpPoint){width / 2.0, height / 2.0}, 12, 12), 3);
    cp_colour_use(cr, action->colour);
    cairo_fill(cr);
}

static GtkWidget *action_line(Action *action, const char *name, CpOffer offer)
{
    GtkWidget *swatch = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 14, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(swatch), paint_swatch, action, NULL);
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_box_append(GTK_BOX(line), swatch);
    gtk_box_append(GTK_BOX(line),
                   g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                PANGO_ELLIPSIZE_END, "width-chars", (int)MIN(g_utf8_strlen(name, -1), 14),
                                "max-width-chars", 24, NULL));
    if (offer == CP_OFFER_IN_PART) {
        GtkWidget *note = gtk_label_new("where offered");
        gtk_widget_set_css_classes(note, (const char *[]){"caption", "dim-label", NULL});
        gtk_box_append(GTK_BOX(line), note);
    }
    return line;
}

static GtkWidget *action_button(Action *action, const char *name, CpOffer offer, gboolean is_chosen)
{
    GtkWidget *line = action_line(action, name, offer);
    action->score = g_object_new(GTK_TYPE_LABEL, "label", "…", "xalign", 1.0, "width-chars", 11, NULL);
    gtk_widget_set_css_classes(action->score, (const char *[]){"numeric", "dim-label", NULL});
    gtk_box_append(GTK_BOX(line), action->score);
    gtk_box_append(GTK_BOX(line), g_object_new(GTK_TYPE_IMAGE, "icon-name", "object-select-symbolic",
                                               "opacity", is_chosen ? 1.0 : 0.0, NULL));
    g_autofree char *id = g_strconcat("choose-", name, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "name", id, "child", line, "has-frame", FALSE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    gtk_accessible_update_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_DESCRIBED_BY,
                                   action->score, NULL, -1);
    g_signal_connect(button, "clicked", G_CALLBACK(on_action_clicked), action);
    return button;
}

/* The mix as it was typed; else even odds on the first two actions, as something to start from. */
static const char *share_text(const CpTableChoice *choice, const char *action, guint rank)
{
    if (!choice || choice->picks->len < 2)
        return rank == 0 ? "1/2" : rank == 1 ? "*" : "";
    for (guint i = 0; i < choice->picks->len; i++) {
        const CpTablePick *pick = &g_array_index(choice->picks, CpTablePick, i);
        if (g_str_equal(pick->action, action))
            return pick->probability ? pick->probability : "*";
    }
    return "";
}

static GtkWidget *share_line(Action *action, const char *name, CpOffer offer, const char *text)
{
    GtkWidget *line = action_line(action, name, offer);
    g_autofree char *id = g_strconcat("share-", name, NULL);
    g_autofree char *label = g_strconcat("Probability of ", name, NULL);
    action->share = g_object_new(GTK_TYPE_ENTRY, "name", id, "text", text, "placeholder-text", "0",
                                 "width-chars", 8, "max-width-chars", 8, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(action->share), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    g_signal_connect_swapped(action->share, "activate", G_CALLBACK(apply_mix), action->popover);
    gtk_box_append(GTK_BOX(line), action->share);
    return line;
}

static void add_page(CpCellPopover *self, const char *name, GtkWidget *list, const char *help,
                     const char *command, void (*run)(CpCellPopover *))
{
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    GtkWidget *caption = g_object_new(GTK_TYPE_LABEL, "label", help, "xalign", 0.0, "margin-start", 4, NULL);
    gtk_widget_set_css_classes(caption, (const char *[]){"caption", "dim-label", NULL});
    gtk_box_append(GTK_BOX(page), caption);
    gtk_box_append(GTK_BOX(page), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                               GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                                               "max-content-height", 240, NULL));
    GtkWidget *button = gtk_button_new_with_mnemonic(command);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(run), self);
    gtk_box_append(GTK_BOX(page), button);
    gtk_stack_add_named(GTK_STACK(self->pages), page, name);
}

static void add_pages(CpCellPopover *self, const CpStripScene *scene)
{
    const CpState *state = &scene->model->states[self->state];
    const CpMix *mix = cp_strategy_mix(scene->strategy, self->interval, self->state);
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(scene->model);
    const CpTableChoice *choice = cp_table_row_choice(cp_table_interval(table, self->interval), state->name);
    g_autofree CpOffer *offers = cp_cell_offers(scene->model, table->partition, self->interval, self->state);
    GtkWidget *buttons = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *shares = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    for (guint a = 0, rank = 0; a < state->n_actions; a++) {
        if (offers[a] == CP_OFFER_NOWHERE)
            continue;
        const char *name = state->actions[a].name;
        Action *action = &self->actions[a];
        *action = (Action){.popover = self,
                           .index = a,
                           .colour = cp_palette_colour(scene->palette, cp_current_theme(), name)};
        gtk_box_append(GTK_BOX(buttons), action_button(action, name, offers[a],
                                                       mix->n_picks == 1 && mix->picks[0].action == a));
        gtk_box_append(GTK_BOX(shares),
                       share_line(action, name, offers[a], share_text(choice, name, rank++)));
    }
    add_page(self, "actions", buttons, "Each action, and the probability it would give",
             mix->n_picks > 1 ? "Edit the _Mix…" : "_Mix…", show_mix_page);
    add_page(self, "mix", shares, "Probabilities such as 1/3; * takes what is left", "_Apply", apply_mix);
}

static void cp_cell_popover_dispose(GObject *object)
{
    g_clear_pointer(&CP_CELL_POPOVER(object)->runner, cp_runner_free);
    G_OBJECT_CLASS(cp_cell_popover_parent_class)->dispose(object);
}

static void cp_cell_popover_finalize(GObject *object)
{
    g_free(CP_CELL_POPOVER(object)->actions);
    G_OBJECT_CLASS(cp_cell_popover_parent_class)->finalize(object);
}

static void cp_cell_popover_class_init(CpCellPopoverClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_cell_popover_dispose;
    G_OBJECT_CLASS(class)->finalize = cp_cell_popover_finalize;
}

static void cp_cell_popover_init(CpCellPopover *self)
{
    self->pages = g_object_new(GTK_TYPE_STACK, "vhomogeneous", FALSE, NULL);
    self->complaint = cp_complaint_new();
}

GtkWidget *cp_cell_popover_new(CpSession *session, const CpStripScene *scene, guint interval, guint row)
{
    CpCellPopover *self = g_object_new(CP_TYPE_CELL_POPOVER, NULL);
    const CpState *state = &scene->model->states[scene->states[row]];
    self->session = session;
    self->interval = interval;
    self->state = scene->states[row];
    self->n_actions = state->n_actions;
    self->actions = g_new0(Action, state->n_actions);
    add_pages(self, scene);

    g_autofree char *range = cp_interval_label(scene->model, scene->strategy->partition, interval);
    g_autofree char *title = g_strdup_printf("In %s, %s %s", state->name, scene->model->counter_name, range);
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "margin-start", 4,
                                      "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 36, NULL);
    gtk_widget_add_css_class(heading, "heading");
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    gtk_box_append(GTK_BOX(box), heading);
    gtk_box_append(GTK_BOX(box), self->pages);
    gtk_box_append(GTK_BOX(box), self->complaint);
    gtk_popover_set_child(GTK_POPOVER(self), box);
    start_scoring(self);
    return GTK_WIDGET(self);
}
