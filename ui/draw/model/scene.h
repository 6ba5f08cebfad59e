/* The geometry of a model's drawing: where each state, arrow and label is. A scene never changes, so any
 * thread may paint it. */
#pragma once

#include "core/edit/drawing/drawing.h"
#include "core/model/model.h"
#include "ui/draw/common/text.h"

#define CP_STATE_RADIUS 30.0
#define CP_DOT_RADIUS 5.5

typedef struct {
    const char *text; /* NULL where nothing is written */
    const char *note; /* in smaller type: below the text, or in a table beside it. May be NULL. */
    CpRect box;
    double note_overhang; /* the height of all but the first line of a note below */
    gboolean is_implied;  /* worked out, not typed */
    gboolean is_remote;   /* it found no room beside `anchor`, so a thin line leads there */
    CpPoint anchor;
} CpSceneLabel;

typedef struct {
    CpLineId line; /* CP_NO_LINE for a name that is used but not declared */
    const char *name;
    CpPoint centre;
    double radius;
    CpTextStyle name_style;
    gboolean is_target;
    CpSceneLabel reward; /* what is paid in this state alone */
    guint n_actions;     /* lines */
    guint first_action;  /* CP_NO_INDEX where there is none, as for the next */
    guint bundle;
    const CpFault *fault;
} CpSceneState;

typedef struct {
    guint target;
    double bend; /* from the dot, or the centre of the state, to the centre of the target */
    CpCurve curve;
    CpSceneLabel label;
} CpSceneOutcome;

typedef enum {
    CP_FORM_ARROW,  /* one outcome, elsewhere */
    CP_FORM_LOOP,   /* one outcome, in the same state */
    CP_FORM_BRANCH, /* a stem to a dot, and an arrow from there for each outcome */
    CP_FORM_BUNDLE, /* a branch that stands for all the actions of a state, with their table for a label */
    CP_FORM_ROW,    /* a row of that table; with no box where the table is too short to show it */
} CpActionForm;

typedef struct {
    const CpLine *line; /* for a bundle, that of its state */
    const CpLook *look;
    CpActionForm form;
    guint source;
    guint next;  /* the state's next line, or CP_NO_INDEX */
    CpPoint dot; /* the middle of an arrow or a loop */
    CpCurve stem;
    CpSceneLabel label;
    guint n_outcomes; /* 0 in a row */
    CpSceneOutcome *outcomes;
    CpRect bounds;
    const CpFault *fault;
    double name_width; /* of a row's first column */
    gboolean is_short; /* for a bundle: its table leaves rows out */
} CpSceneAction;

typedef struct {
    guint state; /* CP_NO_INDEX where there is no start */
    CpLineId line;
    CpCurve curve;
    CpSceneLabel label;
    const CpFault *fault;
} CpSceneStart;

typedef enum {
    CP_SCENE_SCREEN,
    CP_SCENE_PAGE,        /* no label is cut short */
    CP_SCENE_NARROW_PAGE, /* and notes take several lines, and the start's arrow comes from above or below */
} CpSceneMedium;

typedef struct CpScene {
    struct CpScene *base; /* what a stretched scene borrows from */
    CpDocument *document;
    CpModel *model;
    CpLooks *looks;
    CpPalette *palette;
    GStringChunk *strings;
    GHashTable *places; /* line id -> 1 + its index among the states, or -1 - that among the actions */

    guint n_states, n_actions; /* each in the order of their lines; the bundles come last */
    CpSceneState *states;
    CpSceneAction *actions;
    CpSceneStart start;
    guint n_arrows;
    CpRect bounds;
    CpSceneMedium medium;
    gboolean is_rough; /* it was stretched or roughed out */
} CpScene;

/* `document` is the model's own, or one that differs from it only in positions and looks. States with no
 * position are merely kept apart; see layout.h. */
CpScene *cp_scene_new(const CpDocument *document, const CpModel *model, gboolean marks_faults);
CpScene *cp_scene_new_for_page(const CpDocument *document, const CpModel *model, CpSceneMedium medium);
/* A scene that keeps the choices of `base`, so that things may collide, for a fraction of the work.
 * `document` differs from that of `base` only in positions, dots, bends and loops. */
CpScene *cp_scene_stretch(const CpScene *base, const CpDocument *document);
/* The same for any document: what `base`, which may be NULL, has no place for goes anywhere, with just its
 * name. It stands in while a worker makes the true scene. */
CpScene *cp_scene_rough_out(const CpScene *base, const CpModel *model);
CpScene *cp_scene_ref(const CpScene *scene);
void cp_scene_unref(CpScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpScene, cp_scene_unref)

/* NULL for a line of another kind. */
const CpSceneState *cp_scene_state(const CpScene *scene, CpLineId line);
const CpSceneAction *cp_scene_action(const CpScene *scene, CpLineId line);
/* NULL where the state's actions are arrows. */
const CpSceneAction *cp_scene_bundle(const CpScene *scene, guint state);

CpRect cp_scene_state_bounds(const CpSceneState *state);
/* What a part covers, and the box of its label. For a row that is left out, those of its table. */
CpRect cp_scene_part_bounds(const CpScene *scene, CpPart part);
CpRect cp_scene_part_label(const CpScene *scene, CpPart part);
/* The worst fault of its line, or NULL. */
const CpFault *cp_scene_part_fault(const CpScene *scene, CpPart part);

/* A point of the grid at or near `wish` where a new state has room. */
CpPoint cp_scene_free_spot(const CpScene *scene, CpPoint wish);

/* `angle` is as for cp_point_polar(), and `size` is 1 for a usual loop. */
CpCurve cp_scene_loop(const CpSceneState *state, double angle, double size);
