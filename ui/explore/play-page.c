/* One simulated play, stepped or run, with a token on the model and the counter's trace. */
#include <glib/gi18n.h>

#include "core/explore/trace.h"
#include "ui/draw/common/viewport.h"
#include "ui/draw/model/paint.h"
#include "ui/draw/plot/play-charts.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"
#include "ui/session/job.h"
#include "ui/widgets/style.h"

/* A run starts slowly enough to follow, and gathers speed; a tick never takes more than about a millisecond.
 */
#define SLOW_STEPS 12
#define SLOW_MILLISECONDS 350
#define FAST_MILLISECONDS 50
#define MAX_STEPS_IN_A_TICK 2000
#define MAX_STEPS 100000

struct _CpPlayPage {
    CpExplorePage parent_instance;
    GtkWidget *seed, *step, *run, *drawing;
    CpSimulator *simulator; /* NULL while there is no play */
    GArray *trace;
    CpScene *scene; /* asked for when it is first painted */
    CpRunner *runner;
    guint timer;
};

G_DEFINE_FINAL_TYPE(CpPlayPage, cp_play_page, CP_TYPE_EXPLORE_PAGE)

static gboolean can_step(const CpPlayPage *self)
{
    const CpPlay *play = self->simulator ? cp_simulator_play(self->simulator) : NULL;
    return play && play->end == CP_PLAY_RUNNING && play->n_steps < MAX_STEPS;
}

static void show_buttons(CpPlayPage *self)
{
    gtk_button_set_label(GTK_BUTTON(self->run), self->timer ? _("Pause") : _("Run"));
    gtk_widget_set_sensitive(self->run, can_step(self));
    gtk_widget_set_sensitive(self->step, can_step(self));
}

static void show_play(CpPlayPage *self)
{
    CpExplorePage *page = CP_EXPLORE_PAGE(self);
    const CpPlay *play = cp_simulator_play(self->simulator);
    const CpModel *model = cp_simulator_model(self->simulator);
    g_autofree char *place = cp_play_describe(self->simulator);
    const gboolean is_cut_off = play->end == CP_PLAY_RUNNING && !can_step(self);
    g_autofree char *status =
        g_strconcat(place, is_cut_off ? _(" It has not ended, but the trace is full.") : "", NULL);
    cp_explore_page_show(page, status);
    cp_session_set_token(cp_explore_page_session(page),
                         play->n_steps > 0 ? model->states[play->state].name : NULL);
    gtk_widget_queue_draw(self->drawing);
    show_buttons(self);
}

static void advance(CpPlayPage *self, guint64 n_steps)
{
    cp_trace_extend(self->trace, self->simulator,
                    MIN(cp_simulator_play(self->simulator)->n_steps + n_steps, MAX_STEPS));
}

static gboolean on_tick(gpointer data)
{
    CpPlayPage *self = data;
    const guint64 so_far = cp_simulator_play(self->simulator)->n_steps;
    advance(self, MIN(1 + so_far / 40, MAX_STEPS_IN_A_TICK));
    const guint wait = so_far < SLOW_STEPS ? SLOW_MILLISECONDS - 20 * so_far : FAST_MILLISECONDS;
    self->timer = can_step(self) ? g_timeout_add(wait, on_tick, self) : 0;
    show_play(self);
    return G_SOURCE_REMOVE;
}

static void pause_run(CpPlayPage *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    show_buttons(self);
}

static void on_run(CpPlayPage *self)
{
    if (self->timer)
        pause_run(self);
    else
        on_tick(self);
}

static void on_step(CpPlayPage *self)
{
    pause_run(self);
    advance(self, 1);
    show_play(self);
}

/* The play belongs to the model as it was. */
static void drop_play(CpPlayPage *self)
{
    g_clear_pointer(&self->simulator, cp_simulator_free);
    g_array_set_size(self->trace, 0);
    pause_run(self);
    CpSession *session = cp_explore_page_session(CP_EXPLORE_PAGE(self));
    if (cp_session_token(session))
        cp_session_set_token(session, NULL);
}

static gpointer build_scene(CpJob *job, gconstpointer request)
{
    const CpModel *model = request;
    return cp_scene_new(model->document, model, FALSE);
}

static void on_scene_built(gpointer owner, gpointer scene, gconstpointer request)
{
    CpPlayPage *self = owner;
    self->scene = scene;
    gtk_widget_queue_draw(self->drawing);
}

static void on_drawing_changed(CpPlayPage *self)
{
    cp_runner_cancel(self->runner);
    g_clear_pointer(&self->scene, cp_scene_unref);
    gtk_widget_queue_draw(self->drawing);
}

static void refresh(CpExplorePage *page)
{
    CpPlayPage *self = CP_PLAY_PAGE(page);
    drop_play(self);
    guint64 seed = 0;
    const CpStrategy *strategy = cp_explore_page_need_strategy(page);
    if (!strategy || !cp_field_integer(&seed, page, self->seed, 0, G_MAXUINT32))
        return;
    self->simulator =
        cp_simulator_new(cp_session_model(cp_explore_page_session(page)),
                         cp_session_model(cp_explore_page_session(page))->asked, strategy, seed);
    advance(self, 0);
    show_play(self);
}

static void on_another(CpPlayPage *self)
{
    guint64 seed = 0;
    if (!cp_field_integer(&seed, CP_EXPLORE_PAGE(self), self->seed, 0, G_MAXUINT32))
        return;
    g_autofree char *next = g_strdup_printf("%u", (guint32)(seed + 1));
    cp_field_set_text(self->seed, next);
    cp_explore_page_refresh(CP_EXPLORE_PAGE(self));
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    return cp_trace_plot(CP_PLAY_PAGE(page)->trace, CP_PLAY_PAGE(page)->simulator);
}

static char *table(CpExplorePage *page)
{
    return cp_trace_csv(CP_PLAY_PAGE(page)->trace, CP_PLAY_PAGE(page)->simulator);
}

static void draw_model(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    CpPlayPage *self = data;
    const CpModel *model = cp_session_model(cp_explore_page_session(CP_EXPLORE_PAGE(self)));
    if (!self->simulator)
        return;
    if (!self->scene && !cp_runner_is_busy(self->runner))
        cp_runner_submit(self->runner, cp_model_ref(model));
    if (!self->scene)
        return;
    const CpSceneState *state =
        cp_scene_state(self->scene, model->states[cp_simulator_play(self->simulator)->state].line_id);
    CpViewport viewport = cp_viewport_make(0.3, 1);
    viewport.width = width;
    viewport.height = height;
    cp_viewport_fit(&viewport, self->scene->bounds, 10, 1);
    cp_viewport_reveal(&viewport, cp_scene_state_bounds(state), 20);
    cp_viewport_apply(&viewport, cr);
    const CpTheme *theme = cp_current_theme();
    cp_scene_paint(self->scene, cr, theme);
    cp_path_circle(cr, state->centre, state->radius + 5);
    cp_colour_use(cr, cp_colour_alpha(theme->good, 0.3));
    cairo_fill_preserve(cr);
    cp_colour_use(cr, theme->good);
    cairo_set_line_width(cr, 4);
    cairo_stroke(cr);
}

static void watch(CpExplorePage *page, CpSession *session)
{
    g_signal_connect_object(session, "changed", G_CALLBACK(on_drawing_changed), page, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(drop_play), page, G_CONNECT_SWAPPED);
}

static void cp_play_page_dispose(GObject *object)
{
    CpPlayPage *self = CP_PLAY_PAGE(object);
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->simulator, cp_simulator_free);
    g_clear_pointer(&self->trace, g_array_unref);
    g_clear_pointer(&self->runner, cp_runner_free);
    g_clear_pointer(&self->scene, cp_scene_unref);
    G_OBJECT_CLASS(cp_play_page_parent_class)->dispose(object);
}

static void cp_play_page_class_init(CpPlayPageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_play_page_dispose;
    class->parent_class.topic = "play";
    class->parent_class.watch = watch;
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.table = table;
}

static GtkWidget *add_button(CpPlayPage *self, const char *label, const char *tooltip, GCallback clicked)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "tooltip-text", tooltip, NULL);
    g_signal_connect_swapped(button, "clicked", clicked, self);
    return cp_explore_page_add_control(CP_EXPLORE_PAGE(self), NULL, button);
}

static void cp_play_page_init(CpPlayPage *self)
{
    CpExplorePage *page = CP_EXPLORE_PAGE(self);
    static const CpJobKind building = {.work = build_scene,
                                       .done = on_scene_built,
                                       .free_request = (GDestroyNotify)cp_model_unref,
                                       .free_result = (GDestroyNotify)cp_scene_unref};
    self->runner = cp_runner_new(&building, self);
    self->trace = cp_trace_new();
    self->step = add_button(self, _("Step"), NULL, G_CALLBACK(on_step));
    self->run = add_button(self, _("Run"), _("The token moves in the Model view too"), G_CALLBACK(on_run));
    gtk_widget_set_size_request(self->run, 80, -1);
    add_button(self, _("Rewind"), _("The same play from its start"), G_CALLBACK(cp_explore_page_refresh));
    add_button(self, _("Another"), _("A play with the next seed"), G_CALLBACK(on_another));
    self->seed = cp_field_add_entry(page, "play-seed", _("Seed"), "1", 5);

    self->drawing = g_object_new(GTK_TYPE_DRAWING_AREA, "hexpand", TRUE, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->drawing), draw_model, self, NULL);
    cp_follow_theme(self->drawing);
    cp_explore_page_add_beside(page, self->drawing);
}
