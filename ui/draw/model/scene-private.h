/* The steps by which a scene is built, and the measures that building and painting share. */
#pragma once

#include "ui/draw/model/clutter.h"
#include "ui/draw/model/scene.h"

#define CP_ARROWHEAD 11.0
#define CP_BADGE_RADIUS 8.0
#define CP_TABLE_ROW 22.0
#define CP_TABLE_PADDING 8.0

static const CpTextStyle cp_action_style = {.size = 15, .is_bold = TRUE, .max_width = 240};
static const CpTextStyle cp_outcome_style = {.size = 14, .max_width = 200};
static const CpTextStyle cp_note_style = {.size = 12.5, .max_width = 380};
static const CpTextStyle cp_row_style = {.size = 13, .is_bold = TRUE, .max_width = 160};

static inline CpTextStyle cp_scene_style(const CpScene *scene, CpTextStyle style)
{
    style.max_width = scene->medium == CP_SCENE_SCREEN ? style.max_width : 0;
    return style;
}

/* Gives the labels their words and sizes. The rows of a table are placed as if its corner were at 0. */
void cp_scene_write_labels(CpScene *scene);
/* Gives the dots their places and the arrows their curves. */
void cp_scene_route(CpScene *scene, CpClutter *clutter);
void cp_scene_place_labels(CpScene *scene, CpClutter *clutter);
/* In place of those three. The labels' words stay the property of `base`, which may be NULL. */
void cp_scene_carry_over(CpScene *scene, const CpScene *base);

/* From rim or dot to rim, for any action but a loop. The action's dot must be placed if it has a stem. */
CpCurve cp_scene_leg(const CpScene *scene, const CpSceneAction *action, guint outcome, double bend);
CpCurve cp_scene_stem(const CpScene *scene, const CpSceneAction *action);

/* The centres of a label's two lines. A fault's badge takes the right end of the box. */
void cp_scene_label_lines(const CpSceneLabel *label, gboolean has_badge, CpPoint *text, CpPoint *note);
/* The heading of a bundle's table, a click on which shows more rows or fewer. */
CpRect cp_scene_table_heading(const CpSceneAction *bundle);

/* See `places`; 0 for a line that is not drawn. */
int cp_scene_place(const CpScene *scene, CpLineId line);
CpRect cp_label_bounds(const CpSceneLabel *label);
CpRect cp_outcome_bounds(const CpSceneOutcome *outcome);

/* What rewards pay to particular states and actions: "cost: price". */
typedef struct CpPayments CpPayments;
CpPayments *cp_payments_new(const CpScene *scene);
void cp_payments_free(CpPayments *payments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpPayments, cp_payments_free)
/* To the state itself where `action` is NULL. "" where there are none. */
char *cp_payments_text(const CpPayments *payments, const char *state, const char *action);

/* For g_free(): an action's name, conditions and outcomes. */
char *cp_action_in_words(const CpScene *scene, const CpLine *line, const CpPayments *payments);

/* Appends a tikzpicture environment. */
void cp_scene_write_tikz(const CpScene *scene, GString *out);

static inline gboolean cp_form_has_stem(CpActionForm form)
{
    return form == CP_FORM_BRANCH || form == CP_FORM_BUNDLE;
}

/* For g_free(), with true minus signs. The screen shows what can be typed, and a page what a printer would
 * set. */
char *cp_scene_set_formula(const CpScene *scene, const char *text);
