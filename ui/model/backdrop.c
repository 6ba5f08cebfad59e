#include "ui/model/backdrop.h"

#include <math.h>

#include "ui/draw/model/paint.h"
#include "ui/session/job.h"

enum {
    MAX_DIRECT_PIECES = 60, /* states, actions and arrows */
    MARGIN = 160,           /* pixels beyond each edge, so that a pan shows no gap */
};

typedef struct {
    CpScene *scene;
    CpViewport viewport;
    const CpTheme *theme;
    int density; /* device pixels to a pixel */
} View;

struct CpBackdrop {
    GtkWidget *widget;
    CpRunner *runner;
    View asked, shown;
    cairo_surface_t *image;
};

static void view_set(View *view, const View *other)
{
    CpScene *scene = other->scene ? cp_scene_ref(other->scene) : NULL;
    g_clear_pointer(&view->scene, cp_scene_unref);
    *view = *other;
    view->scene = scene;
}

static gboolean view_equal(const View *a, const View *b)
{
    const CpViewport *u = &a->viewport, *v = &b->viewport;
    return a->scene == b->scene && a->theme == b->theme && a->density == b->density && u->scale == v->scale &&
           u->offset.x == v->offset.x && u->offset.y == v->offset.y && u->width == v->width &&
           u->height == v->height;
}

static void free_view(gpointer view)
{
    view_set(view, &(View){0});
    g_free(view);
}

static gpointer render(CpJob *job, gconstpointer request)
{
    const View *view = request;
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, ((int)view->viewport.width + 2 * MARGIN) * view->density,
        ((int)view->viewport.height + 2 * MARGIN) * view->density);
    cairo_t *cr = cairo_create(image);
    cairo_scale(cr, view->density, view->density);
    cairo_translate(cr, MARGIN, MARGIN);
    cp_viewport_apply(&view->viewport, cr);
    cp_scene_paint(view->scene, cr, view->theme);
    cairo_destroy(cr);
    return image;
}

static void free_image(gpointer image)
{
    cairo_surface_destroy(image);
}

static void on_rendered(gpointer owner, gpointer image, gconstpointer request)
{
    CpBackdrop *backdrop = owner;
    g_clear_pointer(&backdrop->image, cairo_surface_destroy);
    backdrop->image = image;
    view_set(&backdrop->shown, request);
    gtk_widget_queue_draw(backdrop->widget);
}

CpBackdrop *cp_backdrop_new(GtkWidget *widget)
{
    static const CpJobKind rendering = {
        .work = render, .done = on_rendered, .free_request = free_view, .free_result = free_image};
    CpBackdrop *backdrop = g_new0(CpBackdrop, 1);
    backdrop->widget = widget;
    backdrop->runner = cp_runner_new(&rendering, backdrop);
    return backdrop;
}

void cp_backdrop_forget(CpBackdrop *backdrop)
{
    cp_runner_cancel(backdrop->runner);
    g_clear_pointer(&backdrop->image, cairo_surface_destroy);
    view_set(&backdrop->asked, &(View){0});
    view_set(&backdrop->shown, &(View){0});
}

void cp_backdrop_free(CpBackdrop *backdrop)
{
    cp_backdrop_forget(backdrop);
    cp_runner_free(backdrop->runner);
    g_free(backdrop);
}

static void paint_image(const CpBackdrop *backdrop, cairo_t *cr, const CpViewport *viewport)
{
    const View *shown = &backdrop->shown;
    const CpPoint corner =
        cp_viewport_to_screen(viewport, cp_viewport_to_world(&shown->viewport, (CpPoint){-MARGIN, -MARGIN}));
    const double scale = viewport->scale / shown->viewport.scale / shown->density;
    cairo_translate(cr, round(corner.x), round(corner.y));
    cairo_scale(cr, scale, scale);
    cairo_set_source_surface(cr, backdrop->image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_paint(cr);
}

gboolean cp_backdrop_paint(CpBackdrop *backdrop, cairo_t *cr, const CpScene *scene,
                           const CpViewport *viewport, const CpTheme *theme)
{
    const View view = {(CpScene *)scene, *viewport, theme, gtk_widget_get_scale_factor(backdrop->widget)};
    const gboolean is_small = scene->n_states + scene->n_actions + scene->n_arrows <= MAX_DIRECT_PIECES;
    if (is_small) {
        cp_backdrop_forget(backdrop);
    } else if (scene->is_rough && !scene->base) {
        /* With nothing to go by, its arrows would only flash up in the wrong places. */
        return FALSE;
    } else if (!view_equal(&view, &backdrop->asked)) {
        View *request = g_new0(View, 1);
        view_set(request, &view);
        view_set(&backdrop->asked, &view);
        cp_runner_follow(backdrop->runner, request);
    }
    cairo_save(cr);
    if (backdrop->image) {
        paint_image(backdrop, cr, viewport);
    } else if (scene->n_states + scene->n_actions + scene->n_arrows <= 4 * MAX_DIRECT_PIECES) {
        /* One slow frame is better than a blank one as a drawing grows past the limit. */
        cp_viewport_apply(viewport, cr);
        cp_scene_paint(scene, cr, theme);
    }
    cairo_restore(cr);
    return !backdrop->image || backdrop->shown.scene == scene;
}
