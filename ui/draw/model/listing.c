#include "ui/draw/model/listing.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/draw/model/paint.h"
#include "ui/draw/model/scene-private.h"

static const double TEXT_SIZE = 12.5, MARGIN = 3, COLUMN_GAP = 10, ROW_GAP = 2;
static const double LEAST_RADIUS = 15, LOOP_ROOM = 26, ASPECT = 0.7, BEND = 9, ARROWHEAD = 8;

enum {
    MAX_STATES = 24,
    MAX_ROWS = 60,
    MAX_BENDS = 8,
};

typedef struct {
    const char *state; /* NULL under a row of the same state */
    char *words;
    double top;
} Row;

typedef struct {
    CpPicture picture;
    CpScene *scene;
    CpPoint centre, reach; /* of the ellipse that the states stand on */
    double radius;
    double gutter;
    gboolean has_graph; /* its states have room for their names */
    GArray *rows;
} Listing;

static const CpTextStyle NAME_STYLE = {
    .size = 12.5, .is_bold = TRUE, .anchor = CP_ANCHOR_TOP_LEFT, .wraps = TRUE};

static void clear_row(gpointer row)
{
    g_free(((Row *)row)->words);
}

static void list_rows(Listing *self)
{
    const CpScene *scene = self->scene;
    g_autoptr(CpPayments) payments = cp_payments_new(scene);
    for (guint s = 0; s < scene->n_states; s++) {
        const guint first = self->rows->len;
        for (guint i = scene->states[s].first_action; i != CP_NO_INDEX; i = scene->actions[i].next)
            g_array_append_vals(
                self->rows, &(Row){.words = cp_action_in_words(scene, scene->actions[i].line, payments)}, 1);
        if (scene->states[s].reward.text != NULL || self->rows->len == first)
            g_array_append_vals(
                self->rows,
                &(Row){.words = g_strdup(scene->states[s].reward.text ? scene->states[s].reward.text
                                                                      : _("no action"))},
                1);
        g_array_index(self->rows, Row, first).state = scene->states[s].name;
    }
    if (scene->start.state != CP_NO_INDEX)
        g_array_append_vals(
            self->rows,
            &(Row){.words = g_strdup_printf(_("The play starts in %s at %s."),
                                            scene->states[scene->start.state].name, scene->start.label.text)},
            1);
}

static CpTextStyle column_style(const Listing *self, gboolean is_name)
{
    CpTextStyle style = NAME_STYLE;
    style.is_bold = is_name;
    style.max_width = is_name ? self->gutter - COLUMN_GAP : self->picture.width - self->gutter - 2 * MARGIN;
    return style;
}

static CpPoint place_of(const Listing *self, guint state)
{
    const double angle = G_PI + 2 * G_PI * state / self->scene->n_states;
    return (CpPoint){self->centre.x + self->reach.x * cos(angle),
                     self->centre.y + self->reach.y * sin(angle)};
}

static void lay_out(Listing *self, double room)
{
    const CpScene *scene = self->scene;
    double widest = 0;
    for (guint s = 0; s < scene->n_states; s++)
        widest = fmax(widest, cp_text_width(scene->states[s].name, &NAME_STYLE));
    self->gutter = ceil(fmin(widest + 1, room / 4)) + COLUMN_GAP;
    self->radius = fmax(LEAST_RADIUS, widest / 2 + 6);
    const double rim = self->radius + LOOP_ROOM, across = room / 2 - rim - MARGIN;
    self->reach = (CpPoint){
        across, scene->n_states <= 2 ? 0 : across * fmin(ASPECT * fmax(scene->n_states / 10.0, 1), 1)};
    self->centre = (CpPoint){room / 2, MARGIN + rim + self->reach.y};
    self->has_graph = scene->n_states > 1 && across > 0;
    for (guint s = 1; s < scene->n_states; s++)
        self->has_graph &=
            cp_point_distance(place_of(self, s - 1), place_of(self, s)) > 2 * self->radius + 2 * ARROWHEAD;
    double top = self->has_graph ? 2 * self->centre.y : MARGIN;
    const CpTextStyle names = column_style(self, TRUE), words = column_style(self, FALSE);
    for (guint i = 0; i < self->rows->len; i++) {
        Row *row = &g_array_index(self->rows, Row, i);
        row->top = top;
        top += ROW_GAP + fmax(cp_text_measure(row->words, (CpPoint){0, 0}, &words).height,
                              cp_text_measure(row->state ? row->state : "", (CpPoint){0, 0}, &names).height);
    }
    self->picture.height = top + MARGIN;
}

static gboolean grazes_a_state(const Listing *self, const CpCurve *curve, guint from, guint to)
{
    for (guint s = 0; s < self->scene->n_states; s++)
        if (s != from && s != to &&
            cp_curve_distance(curve, place_of(self, s)) < self->radius + 1.5 * ARROWHEAD)
            return TRUE;
    return FALSE;
}

/* A chord that would graze the states between its ends bends towards the centre. */
static CpCurve chord(const Listing *self, guint a, guint b, gboolean has_reverse)
{
    const CpPoint from = place_of(self, a), to = place_of(self, b);
    const CpPoint left = cp_point_left(cp_point_direction(from, to));
    const double inward = copysign(BEND / 2, cp_point_dot(left, cp_point_sub(self->centre, from)));
    double bend = 0;
    for (guint step = 0; step < MAX_BENDS; step++) {
        const CpCurve curve = cp_curve_bent(from, to, bend);
        if (!grazes_a_state(self, &curve, a, b))
            break;
        bend += inward;
    }
    return cp_curve_bent(from, to, bend + (has_reverse ? BEND : 0));
}

static void paint_arrows(const Listing *self, cairo_t *cr, const CpTheme *theme)
{
    const CpScene *scene = self->scene;
    gboolean leads[MAX_STATES][MAX_STATES] = {{FALSE}};
    for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions; action++)
        for (guint k = 0; k < action->n_outcomes; k++)
            leads[action->source][action->outcomes[k].target] = TRUE;
    cp_colour_use(cr, theme->ink);
    cairo_set_line_width(cr, 1);
    for (guint a = 0; a < scene->n_states; a++) {
        for (guint b = 0; b < scene->n_states; b++) {
            if (!leads[a][b])
                continue;
            const CpPoint from = place_of(self, a);
            const double out = cp_point_angle(self->centre, from), reach = 1.5 * (self->radius + LOOP_ROOM);
            const CpCurve whole = a == b ? (CpCurve){from, cp_point_polar(from, reach, out - 0.55),
                                                     cp_point_polar(from, reach, out + 0.55), from}
                                         : chord(self, a, b, leads[b][a]);
            const CpCurve curve = cp_curve_trim(&whole, self->radius, self->radius + 1);
            cp_paint_arrow(cr, &curve, ARROWHEAD);
        }
    }
}

static void paint(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    const Listing *self = (const Listing *)picture;
    if (self->has_graph)
        paint_arrows(self, cr, theme);
    for (guint s = 0; self->has_graph && s < self->scene->n_states; s++) {
        CpSceneState state = self->scene->states[s];
        state.centre = place_of(self, s);
        state.radius = self->radius;
        state.name_style = (CpTextStyle){.size = TEXT_SIZE};
        cp_scene_paint_state(&state, cr, theme);
    }
    CpTextStyle names = column_style(self, TRUE), words = column_style(self, FALSE);
    names.colour = words.colour = theme->ink;
    for (guint i = 0; i < self->rows->len; i++) {
        const Row *row = &g_array_index(self->rows, Row, i);
        if (row->state != NULL)
            cp_text_paint(cr, row->state, (CpPoint){MARGIN, row->top}, &names);
        cp_text_paint(cr, row->words, (CpPoint){MARGIN + self->gutter, row->top}, &words);
    }
}

static void free_listing(CpPicture *picture)
{
    Listing *self = (Listing *)picture;
    g_array_unref(self->rows);
    cp_scene_unref(self->scene);
    g_free(self);
}

CpPicture *cp_model_listing_new(const CpScene *scene, double room)
{
    if (scene->n_states > MAX_STATES || scene->n_actions > MAX_ROWS)
        return NULL;
    Listing *self = g_new(Listing, 1);
    *self = (Listing){.picture = {room, 0, paint, NULL, free_listing},
                      .scene = cp_scene_ref(scene),
                      .rows = g_array_new(FALSE, FALSE, sizeof(Row))};
    g_array_set_clear_func(self->rows, clear_row);
    list_rows(self);
    lay_out(self, room);
    return &self->picture;
}
