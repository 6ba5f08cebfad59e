#include "ui/strip/cell-popover.h"

#include <glib/gi18n.h>

#include "core/edit/strategy/intervals.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/explore/inspect.h"
#include "core/explore/labels.h"
#include "ui/session/sample-job.h"
#include "ui/widgets/prompt.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/style.h"

enum {
    SCORE_DIGITS = 6,
    MOST_UNSEARCHED = 10,
    MOST_LISTED = 50,
};

#define CP_TYPE_CELL_POPOVER (cp_cell_popover_get_type())
G_DECLARE_FINAL_TYPE(CpCellPopover, cp_cell_popover, CP, CELL_POPOVER, GtkPopover)

typedef struct {
    CpCellPopover *popover;
    guint index;
    CpColour colour;
    char *score_text, *share_text; /* NULL until they are known */
    GtkWidget *score;              /* NULL while the action has no button */
} Action;

struct _CpCellPopover {
    GtkPopover parent_instance;
    CpSession *session;
    guint interval, state, n_actions;
    CpModel *model;
    CpPalette *palette;
    CpOffer *offers;
    GHashTable *actions; /* index -> Action, made when first needed */
    guint chosen;        /* CP_NO_INDEX for a mix */
    gboolean has_scored;
    GtkWidget *pages, *complaint, *search, *buttons, *shares, *more;
    CpRunner *runner;
};

G_DEFINE_FINAL_TYPE(CpCellPopover, cp_cell_popover, GTK_TYPE_POPOVER)

typedef struct {
    CpModel *model;
    guint interval, state;
} Request;

static void action_free(gpointer data)
{
    Action *action = data;
    g_free(action->score_text);
    g_free(action->share_text);
    g_free(action);
}

static const char *name_of(const CpCellPopover *self, guint index)
{
    return self->model->states[self->state].actions[index].name;
}

static Action *action_at(CpCellPopover *self, guint index)
{
    Action *action = g_hash_table_lookup(self->actions, GUINT_TO_POINTER(index));
    if (action)
        return action;
    action = g_new(Action, 1);
    *action = (Action){.popover = self,
                       .index = index,
                       .colour = cp_palette_colour(self->palette, cp_current_theme(), name_of(self, index))};
    g_hash_table_insert(self->actions, GUINT_TO_POINTER(index), action);
    return action;
}

static void write_score(const Action *action)
{
    const char *awaited = action->popover->has_scored ? "" : "…";
    if (action->score)
        cp_label_set(action->score, action->score_text ? action->score_text : awaited);
}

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
    CpCellPopover *self = owner;
    g_autoptr(CpSample) sample = part;
    const guint index = fmpz_get_ui(fmpq_numref(sample->x));
    if (index >= self->n_actions || sample->gap)
        return;
    Action *action = action_at(self, index);
    action->score_text = cp_value_shown(&sample->value, SCORE_DIGITS);
    write_score(action);
}

static void scores_done(gpointer owner, gpointer result, gconstpointer request)
{
    CpCellPopover *self = owner;
    self->has_scored = TRUE;
    g_autoptr(GList) actions = g_hash_table_get_values(self->actions);
    for (const GList *each = actions; each; each = each->next)
        write_score(each->data);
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
    g_autoptr(GList) actions = g_hash_table_get_values(self->actions);
    for (const GList *each = actions; each; each = each->next) {
        const Action *action = each->data;
        const char *text = action->share_text ? action->share_text + strspn(action->share_text, " ") : "";
        shares[action->index] = !*text ? NULL : g_str_equal(text, "*") ? "" : text;
    }
    g_autoptr(GError) error = NULL;
    CpDocument *edited =
        cp_edit_choose_mix(cp_session_model(self->session), self->interval, self->state, shares, &error);
    cp_commit_or_complain(self->session, edited, error, self->complaint);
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
    GtkWidget *label = cp_one_liner_new(name, NULL);
    g_object_set(label, "width-chars", (int)MIN(g_utf8_strlen(name, -1), 14), "max-width-chars", 24, NULL);
    GtkWidget *line = cp_line_up(8, swatch, label, NULL);
    if (offer == CP_OFFER_IN_PART) {
        GtkWidget *note = gtk_label_new(_("where offered"));
        gtk_widget_set_css_classes(note, (const char *[]){"caption", "dim-label", NULL});
        gtk_box_append(GTK_BOX(line), note);
    }
    return line;
}

static GtkWidget *action_button(Action *action, const char *name, CpOffer offer, gboolean is_chosen)
{
    GtkWidget *line = action_line(action, name, offer);
    action->score = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, "width-chars", 11, NULL);
    gtk_widget_set_css_classes(action->score, (const char *[]){"numeric", "dim-label", NULL});
    gtk_box_append(GTK_BOX(line), action->score);
    write_score(action);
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
static void begin_shares(CpCellPopover *self, const CpTableChoice *choice)
{
    const gboolean is_mix = choice && choice->picks->len > 1;
    for (guint i = 0; is_mix && i < choice->picks->len; i++) {
        const CpTablePick *pick = &g_array_index(choice->picks, CpTablePick, i);
        const guint a = cp_state_find_action(&self->model->states[self->state], pick->action);
        if (a != CP_NO_INDEX && self->offers[a] != CP_OFFER_NOWHERE && !action_at(self, a)->share_text)
            action_at(self, a)->share_text = g_strdup(pick->probability ? pick->probability : "*");
    }
    for (guint a = 0, rank = 0; !is_mix && a < self->n_actions && rank < 2; a++)
        if (self->offers[a] != CP_OFFER_NOWHERE)
            action_at(self, a)->share_text = g_strdup(rank++ == 0 ? "1/2" : "*");
}

static void on_share_typed(GtkEditable *entry, Action *action)
{
    g_free(action->share_text);
    action->share_text = g_strdup(gtk_editable_get_text(entry));
}

static GtkWidget *share_line(Action *action, const char *name, CpOffer offer)
{
    GtkWidget *line = action_line(action, name, offer);
    g_autofree char *id = g_strconcat("share-", name, NULL);
    g_autofree char *label = g_strconcat(_("Probability of "), name, NULL);
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "name", id, "text", action->share_text ? action->share_text : "",
                     "placeholder-text", "0", "width-chars", 8, "max-width-chars", 8, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    g_signal_connect(entry, "changed", G_CALLBACK(on_share_typed), action);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(apply_mix), action->popover);
    gtk_box_append(GTK_BOX(line), entry);
    return line;
}

/* What the cell holds now is listed whatever else is left out. */
static gboolean is_in_use(const CpCellPopover *self, guint index, gboolean is_mixing)
{
    const Action *action = g_hash_table_lookup(self->actions, GUINT_TO_POINTER(index));
    return is_mixing ? action && action->share_text && *action->share_text : index == self->chosen;
}

static void fill_page(CpCellPopover *self)
{
    const gboolean is_mixing = g_str_equal(gtk_stack_get_visible_child_name(GTK_STACK(self->pages)), "mix");
    GtkBox *list = GTK_BOX(is_mixing ? self->shares : self->buttons);
    g_autoptr(GList) actions = g_hash_table_get_values(self->actions);
    for (const GList *each = actions; each; each = each->next)
        ((Action *)each->data)->score = NULL;
    for (GtkWidget *old; (old = gtk_widget_get_first_child(GTK_WIDGET(list)));)
        gtk_box_remove(list, old);

    const char *sought = gtk_editable_get_text(GTK_EDITABLE(self->search));
    guint n_found = 0, n_listed = 0;
    for (guint a = 0; a < self->n_actions; a++) {
        const char *name = name_of(self, a);
        if (self->offers[a] == CP_OFFER_NOWHERE || !strstr(name, sought))
            continue;
        if (n_found++ >= MOST_LISTED && (n_listed >= 2 * MOST_LISTED || !is_in_use(self, a, is_mixing)))
            continue;
        n_listed++;
        gtk_box_append(
            list, is_mixing ? share_line(action_at(self, a), name, self->offers[a])
                            : action_button(action_at(self, a), name, self->offers[a], a == self->chosen));
    }
    g_autofree char *more = g_strdup_printf(_("Search to see the other %u"), n_found - n_listed);
    cp_label_show(self->more, n_found > n_listed ? more : NULL);
    gtk_widget_set_visible(self->search, *sought || n_found > MOST_UNSEARCHED);
}

static void show_mix_page(CpCellPopover *self)
{
    gtk_stack_set_visible_child_name(GTK_STACK(self->pages), "mix");
    fill_page(self);
    gtk_popover_present(GTK_POPOVER(self));
    GtkWidget *first = gtk_widget_get_first_child(self->shares);
    if (first)
        gtk_widget_grab_focus(gtk_widget_get_last_child(first));
}

static void choose_first(CpCellPopover *self)
{
    GtkWidget *first = gtk_widget_get_first_child(self->buttons);
    if (first && gtk_widget_get_mapped(first))
        g_signal_emit_by_name(first, "clicked");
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
    self->offers = cp_cell_offers(scene->model, table->partition, self->interval, self->state);
    self->chosen = mix->n_picks == 1 ? mix->picks[0].action : CP_NO_INDEX;
    begin_shares(self, choice);
    add_page(self, "actions", self->buttons, _("Each action, and the value it would give"),
             mix->n_picks > 1 ? _("Edit the _Mix…") : _("_Mix…"), show_mix_page);
    add_page(self, "mix", self->shares, _("Probabilities such as 1/3; * takes what is left"), _("_Apply"),
             apply_mix);
    fill_page(self);
}

static void cp_cell_popover_dispose(GObject *object)
{
    g_clear_pointer(&CP_CELL_POPOVER(object)->runner, cp_runner_free);
    G_OBJECT_CLASS(cp_cell_popover_parent_class)->dispose(object);
}

static void cp_cell_popover_finalize(GObject *object)
{
    CpCellPopover *self = CP_CELL_POPOVER(object);
    g_hash_table_unref(self->actions);
    g_free(self->offers);
    cp_palette_free(self->palette);
    cp_model_unref(self->model);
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
    self->actions = g_hash_table_new_full(NULL, NULL, NULL, action_free);
    self->buttons = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    self->shares = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    self->more = cp_one_liner_new("", "remark");
    self->search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "name", "action-search", "placeholder-text",
                                _("Find an action"), NULL);
    g_signal_connect_swapped(self->search, "changed", G_CALLBACK(fill_page), self);
    g_signal_connect_swapped(self->search, "activate", G_CALLBACK(choose_first), self);
    g_signal_connect_swapped(self->search, "stop-search", G_CALLBACK(gtk_popover_popdown), self);
}

GtkWidget *cp_cell_popover_new(CpSession *session, const CpStripScene *scene, guint interval, guint row)
{
    CpCellPopover *self = g_object_new(CP_TYPE_CELL_POPOVER, NULL);
    const CpState *state = &scene->model->states[scene->states[row]];
    self->session = session;
    self->interval = interval;
    self->state = scene->states[row];
    self->n_actions = state->n_actions;
    self->model = cp_model_ref(scene->model);
    self->palette = cp_palette_new(scene->model->document);
    add_pages(self, scene);

    g_autofree char *range = cp_interval_label(scene->model, scene->strategy->partition, interval);
    g_autofree char *title =
        g_strdup_printf(_("In %s, %s %s"), state->name, scene->model->counter_name, range);
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "margin-start", 4, "ellipsize",
                                      PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 36, NULL);
    gtk_widget_add_css_class(heading, "heading");
    cp_label_set(heading, title);
    gtk_popover_set_child(GTK_POPOVER(self), cp_column_up(4, heading, self->search, self->pages, self->more,
                                                          self->complaint, NULL));
    start_scoring(self);
    return GTK_WIDGET(self);
}
