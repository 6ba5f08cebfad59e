#include "ui/draw/model/picture.h"

#include "ui/draw/model/layout.h"
#include "ui/draw/model/listing.h"
#include "ui/draw/model/paint.h"
#include "ui/draw/model/scene-private.h"
#include "ui/draw/model/squeeze.h"

#define MARGIN 16.0
#define FIGURE_MARGIN 3.0

typedef struct {
    CpPicture picture;
    CpScene *scene;
} ModelPicture;

static const CpScene *scene_of(const CpPicture *picture)
{
    return ((const ModelPicture *)picture)->scene;
}

static void paint(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    const CpScene *scene = scene_of(picture);
    cairo_save(cr);
    const double margin = (picture->width - scene->bounds.width) / 2;
    cairo_translate(cr, margin - scene->bounds.x, margin - scene->bounds.y);
    cp_scene_paint(scene, cr, theme);
    cairo_restore(cr);
}

static void write_tikz(const CpPicture *picture, GString *out)
{
    cp_scene_write_tikz(scene_of(picture), out);
}

static void free_picture(CpPicture *picture)
{
    cp_scene_unref(((ModelPicture *)picture)->scene);
    g_free(picture);
}

/* A table leaves rows out, or cuts them short. */
static gboolean has_table(const CpScene *scene)
{
    return scene->n_actions > 0 && scene->actions[scene->n_actions - 1].form == CP_FORM_BUNDLE;
}

CpPicture *cp_model_picture_new(const CpModel *model, const CpControl *control)
{
    return cp_model_figure_new(model, 0, 0, control);
}

CpPicture *cp_model_figure_new(const CpModel *model, double room, double widest, const CpControl *control)
{
    g_autoptr(CpDocument) document = cp_layout_is_needed(model) ? cp_layout(model, CP_LAYOUT_MISSING, control)
                                                                : cp_document_ref(model->document);
    if (cp_control_stopped(control))
        return NULL;
    g_autoptr(CpScene) whole =
        cp_scene_new_for_page(document, model, room > 0 ? CP_SCENE_PAGE : CP_SCENE_SCREEN);
    const double margin = room > 0 ? FIGURE_MARGIN : MARGIN;
    g_autoptr(CpScene) scene = room > 0
                                   ? cp_scene_squeeze(whole, room - 2 * margin, widest - 2 * margin, control)
                                   : cp_scene_ref(whole);
    const gboolean is_unfit = room > 0 && (scene->bounds.width + 2 * margin > widest || has_table(scene));
    CpPicture *listing = is_unfit ? cp_model_listing_new(whole, room) : NULL;
    if (listing != NULL)
        return listing;
    ModelPicture *made = g_new(ModelPicture, 1);
    made->scene = g_steal_pointer(&scene);
    made->picture = (CpPicture){made->scene->bounds.width + 2 * margin,
                                made->scene->bounds.height + 2 * margin, paint, write_tikz, free_picture};
    return &made->picture;
}
