/* What the pointer, the keys and the menu ask of the board. */
#include <glib/gi18n.h>

#include "ui/strip/board-private.h"

#include "core/edit/strategy/intervals.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/explore/inspect.h"
#include "ui/strip/cell-popover.h"
#include "ui/widgets/prompt.h"

#define POSITION_HELP _("A number or an expression: 8, 10^9, goal/2")

/* People type counter values as the ruler shows them, and the document holds them unshifted. */
static char *unshifted(const CpModel *model, const char *text, GError **error)
{
    cp_auto_fmpz(step);
    fmpz_neg(step, model->counter_offset);
    return cp_expression_check(text, error) ? cp_expression_shift(text, step, model->constants) : NULL;
}

static CpDocument *move_typed_cut(const CpModel *model, guint cut, const char *text, GError **error)
{
    g_autofree char *position = unshifted(model, text, error);
    return position ? cp_edit_move_cut(model, cut, position, error) : NULL;
}

static CpDocument *add_typed_cut(const CpModel *model, guint unused, const char *text, GError **error)
{
    g_autofree char *position = unshifted(model, text, error);
    return position ? cp_edit_cut(model, position, error) : NULL;
}

static char *shifted_cut_text(const CpModel *model, guint cut, const fmpz_t step)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    g_autofree char *text = cp_table_cut_text(table, cut);
    return cp_expression_shift(text, step, model->constants);
}

void cp_strip_board_edit(CpStripBoard *self)
{
    const CpStripSpot focus = self->focus;
    const CpModel *model = self->scene->model;
    if (focus.part == CP_STRIP_CUT) {
        g_autofree char *text = shifted_cut_text(model, focus.index, model->counter_offset);
        const CpPrompt prompt = {_("The next interval starts at"), POSITION_HELP, text, move_typed_cut,
                                 focus.index};
        cp_prompt_open(&prompt, GTK_WIDGET(self), cp_strip_board_focus_rect(self), self->session);
    } else if (focus.part == CP_STRIP_CELL &&
               cp_strip_scene_cell(self->scene, focus.index, focus.row)->kind != CP_CELL_NO_CHOICE) {
        cp_popover_open(cp_cell_popover_new(self->session, self->scene, focus.index, focus.row),
                        GTK_WIDGET(self), cp_strip_board_focus_rect(self), self->session);
    }
}

void cp_strip_board_ask_for_cut(CpStripBoard *self)
{
    const CpPrompt prompt = {_("Start a new interval at"), POSITION_HELP, "", add_typed_cut, 0};
    cp_prompt_open(&prompt, GTK_WIDGET(self), cp_strip_board_focus_rect(self), self->session);
}

void cp_strip_board_cut_at(CpStripBoard *self, const fmpz_t position)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = cp_expression_of_integer(position);
    if (cp_session_take(self->session, cp_edit_cut(cp_session_model(self->session), text, &error), &error))
        cp_strip_board_focus(self, (CpStripSpot){.part = CP_STRIP_CUT,
                                                 .index = cp_strip_scene_find_cut(self->scene, position)});
}

/* A cell merges with the one before it. */
void cp_strip_board_merge(CpStripBoard *self)
{
    g_autoptr(GError) error = NULL;
    const guint cut = self->focus.index;
    if (cut > 0 &&
        cp_session_take(self->session, cp_edit_merge(cp_session_model(self->session), cut, &error), &error))
        cp_strip_board_focus(self,
                             (CpStripSpot){.part = CP_STRIP_CELL, .index = cut - 1, .row = self->focus.row});
}

static gboolean repeats_from_focus(const CpStripBoard *self)
{
    const CpPartition *partition = self->scene->strategy->partition;
    return partition->repeats &&
           (self->focus.index == partition->repeat_index || self->focus.index == partition->n_intervals);
}

void cp_strip_board_toggle_repeat(CpStripBoard *self)
{
    g_autoptr(GError) error = NULL;
    const guint interval = repeats_from_focus(self) ? CP_NO_INDEX : self->focus.index;
    cp_session_take(self->session, cp_edit_set_repeat(cp_session_model(self->session), interval, &error),
                    &error);
}

void cp_strip_board_nudge(CpStripBoard *self, slong step)
{
    const CpModel *model = cp_session_model(self->session);
    cp_auto_fmpz(amount);
    fmpz_set_si(amount, step);
    g_autofree char *text = shifted_cut_text(model, self->focus.index, amount);
    g_autoptr(CpDocument) edited = cp_edit_move_cut(model, self->focus.index, text, NULL);
    if (edited)
        cp_session_commit_run(self->session, edited, "nudge-cut");
    else
        gtk_widget_error_bell(GTK_WIDGET(self));
}

void cp_strip_board_choose(CpStripBoard *self, guint rank)
{
    const CpModel *model = cp_session_model(self->session);
    const guint interval = self->focus.index;
    const guint state = self->scene->states[self->focus.row];
    const guint count = model->states[state].n_actions;
    const CpMix *mix = cp_strategy_mix(self->scene->strategy, interval, state);
    g_autofree CpOffer *offers = cp_cell_offers(model, self->scene->strategy->partition, interval, state);
    const gboolean cycles = rank == CP_NO_INDEX;
    const guint first = cycles && mix->n_picks == 1 ? mix->picks[0].action + 1 : 0;
    for (guint i = 0; i < count; i++) {
        const guint action = (first + i) % count;
        if (cycles ? offers[action] == CP_OFFER_THROUGHOUT
                   : offers[action] != CP_OFFER_NOWHERE && rank-- == 0) {
            g_autoptr(GError) error = NULL;
            cp_session_take(self->session, cp_edit_choose(model, interval, state, action, &error), &error);
            return;
        }
    }
}

static void on_command(GtkWidget *widget, const char *name, GVariant *parameter)
{
    CpStripBoard *self = CP_STRIP_BOARD(widget);
    if (g_str_equal(name, "strip.edit"))
        cp_strip_board_edit(self);
    else if (g_str_equal(name, "strip.cut"))
        cp_strip_board_ask_for_cut(self);
    else if (g_str_equal(name, "strip.merge"))
        cp_strip_board_merge(self);
    else
        cp_strip_board_toggle_repeat(self);
}

void cp_strip_board_install_commands(GtkWidgetClass *class)
{
    static const char *const names[] = {"strip.edit", "strip.cut", "strip.merge", "strip.repeat"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        gtk_widget_class_install_action(class, names[i], NULL, on_command);
}

static void add_item(GMenu *menu, const char *label, const char *action, const char *key)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, action);
    g_menu_item_set_attribute(item, "accel", "s", key);
    g_menu_append_item(menu, item);
}

void cp_strip_board_open_menu(CpStripBoard *self, CpRect place)
{
    const gboolean is_cut = self->focus.part == CP_STRIP_CUT;
    g_autoptr(GMenu) menu = g_menu_new();
    add_item(menu, is_cut ? _("Type the Position…") : _("Choose…"), "strip.edit", "Return");
    add_item(menu, _("Cut At…"), "strip.cut", "C");
    if (self->focus.index > 0)
        add_item(menu, is_cut ? _("Remove the Cut") : _("Merge With the Interval Before"), "strip.merge",
                 "Delete");
    add_item(menu, repeats_from_focus(self) ? _("Stop Repeating") : _("Repeat From Here"), "strip.repeat",
             "R");
    cp_popover_open(gtk_popover_menu_new_from_model(G_MENU_MODEL(menu)), GTK_WIDGET(self), place,
                    self->session);
}
