#include "tests/session/random-edit.h"

#include "core/edit/drawing/clipboard.h"
#include "core/edit/drawing/inventory.h"
#include "core/edit/lines/named-question.h"
#include "core/edit/lines/question.h"
#include "core/edit/lines/reward.h"
#include "core/edit/strategy/intervals.h"
#include "core/edit/strategy/strategies.h"

enum {
    MAX_STATES = 8,
    MAX_ACTIONS = 16,
    MAX_STRATEGIES = 4,
    MAX_REWARDS = 8,
    MAX_QUESTIONS = 4,
};

typedef struct {
    const CpModel *model;
    const CpDocument *document;
    GRand *random;
    CpDrawingEdit *edit;
} Dice;

static guint below(const Dice *dice, guint limit)
{
    return (guint)g_rand_int_range(dice->random, 0, (gint32)MAX(limit, 1));
}

#define ONE_OF(dice, ...)                                                                                    \
    ((const char *[]){__VA_ARGS__})[below(dice, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]

static const char *name(const Dice *dice)
{
    return ONE_OF(dice, "a", "b", "p", "q", "k", "s0", "t'", "at", "when", "state", "nth", "repeat", "inf",
                  "*", "7", "game over, #2", "\"", "a\\b", "x -> y", "η_gagné", "状态", " padded ", "",
                  "two\nlines", "by", "or", "once", "before", "for", "min", "time", "stock", "level", "cost",
                  "fast");
}

static const char *whole(const Dice *dice)
{
    return ONE_OF(dice, "1", "2", "3", "5", "8", "13", "k", "k + 1", "10^18", "0", "-1", "1/2", "", "1 # x",
                  "(");
}

static const char *probability(const Dice *dice)
{
    return ONE_OF(dice, "", "", "", "1/2", ".25", "1/k", "1 − 1/k", "0", "1", "0,5", "1: q");
}

static guint count_lines(const Dice *dice, CpLineKind kind)
{
    guint count = 0;
    for (guint i = 0; i < cp_document_n_lines(dice->document); i++)
        count += cp_document_line(dice->document, i)->kind == kind;
    return count;
}

static const CpLine *any_line(const Dice *dice, CpLineKind kind)
{
    guint left = below(dice, count_lines(dice, kind));
    for (guint i = 0; i < cp_document_n_lines(dice->document); i++)
        if (cp_document_line(dice->document, i)->kind == kind && left-- == 0)
            return cp_document_line(dice->document, i);
    return NULL;
}

static CpLineId any_id(const Dice *dice, CpLineKind kind)
{
    const CpLine *line = any_line(dice, kind);
    return line ? line->id : CP_NO_LINE;
}

static CpLineId state(const Dice *dice)
{
    return any_id(dice, CP_LINE_STATE);
}

static CpPart outcome(const Dice *dice)
{
    const CpLine *line = any_line(dice, CP_LINE_ACTION);
    return line ? (CpPart){line->id, (int)below(dice, line->action.n_outcomes)} : CP_NO_PART;
}

static CpPart any_part(const Dice *dice)
{
    const guint kind = below(dice, 5);
    return kind == 0 ? CP_PART(state(dice)) : kind < 3 ? outcome(dice) : CP_PART(outcome(dice).line);
}

static gboolean has_room(const Dice *dice)
{
    return dice->model->n_states < MAX_STATES && count_lines(dice, CP_LINE_ACTION) < MAX_ACTIONS;
}

static CpDocument *finished(const Dice *dice)
{
    return cp_drawing_edit_finish(dice->edit, NULL);
}

static CpDocument *add_state(const Dice *dice)
{
    if (has_room(dice))
        cp_drawing_add_state(dice->edit, below(dice, 2) ? name(dice) : NULL, below(dice, 900),
                             below(dice, 600));
    return finished(dice);
}

static CpDocument *add_arrow(const Dice *dice)
{
    if (count_lines(dice, CP_LINE_ACTION) < MAX_ACTIONS && below(dice, 3))
        cp_drawing_add_action(dice->edit, state(dice), state(dice));
    else
        cp_drawing_add_outcome(dice->edit, outcome(dice).line, state(dice));
    return finished(dice);
}

static CpDocument *rename_state(const Dice *dice)
{
    cp_drawing_rename_state(dice->edit, state(dice), name(dice));
    return finished(dice);
}

static CpDocument *rename_action(const Dice *dice)
{
    const CpLine *line = any_line(dice, CP_LINE_ACTION);
    g_autofree char *new_name = g_strstrip(g_strdup(name(dice)));
    const guint source = line ? cp_model_find_state(dice->model, line->action.state.text) : CP_NO_INDEX;
    g_autoptr(CpInventory) inventory = cp_inventory_new(dice->document);
    /* A name that is taken would merge two guarded actions, which changes the meaning. */
    if (source != CP_NO_INDEX && !cp_inventory_has_action(inventory, line->action.state.text, new_name))
        cp_drawing_rename_action(dice->edit, line->id, new_name);
    return finished(dice);
}

static CpDocument *reshape(const Dice *dice)
{
    cp_drawing_move_state(dice->edit, state(dice), below(dice, 900), -1.0 * below(dice, 600));
    cp_drawing_look(dice->edit, state(dice))->listing = below(dice, CP_LISTING_FULL_TABLE + 1);
    const CpPart part = outcome(dice);
    CpLook *look = cp_drawing_look(dice->edit, part.line);
    look->dot_x = look->dot_y = look->loop = below(dice, 200);
    cp_look_set_bend(look, MAX(part.outcome, 0), 50.0 - below(dice, 100));
    return finished(dice);
}

static CpDocument *relabel(const Dice *dice)
{
    g_autofree char *guard = g_strconcat(whole(dice), "..", whole(dice), NULL);
    const guint kind = below(dice, 5);
    if (kind == 0)
        cp_drawing_set_probability(dice->edit, outcome(dice), probability(dice));
    else if (kind == 1)
        cp_drawing_set_update(dice->edit, any_part(dice),
                              ONE_OF(dice, "1", "-1", "−2", "0", "", "k", "1]", "=3", "="));
    else if (kind == 2)
        cp_drawing_step_update(dice->edit, any_part(dice), below(dice, 2) ? 1 : -1);
    else if (kind == 3)
        cp_drawing_set_guard(dice->edit, outcome(dice).line, below(dice, 2) ? guard : "");
    else if (has_room(dice))
        cp_drawing_set_outcomes(dice->edit, outcome(dice).line,
                                ONE_OF(dice, "p", "1/3: p [1], q", "p q", "\"7\""));
    return finished(dice);
}

static CpDocument *reattach(const Dice *dice)
{
    const guint kind = below(dice, 4);
    if (kind == 0)
        cp_drawing_set_destination(dice->edit, outcome(dice), state(dice));
    else if (kind == 1)
        cp_drawing_set_source(dice->edit, outcome(dice).line, state(dice));
    else if (kind == 2)
        cp_drawing_set_start(dice->edit, state(dice));
    else
        cp_drawing_set_targets(dice->edit, &CP_PART(state(dice)), 1, below(dice, 2) == 0);
    return finished(dice);
}

static CpDocument *delete_parts(const Dice *dice)
{
    cp_drawing_delete(dice->edit, (CpPart[]){any_part(dice), any_part(dice)}, 1 + below(dice, 2));
    return finished(dice);
}

static CpDocument *duplicate(const Dice *dice)
{
    g_autoptr(GArray) pasted = g_array_new(FALSE, FALSE, sizeof(CpPart));
    g_autofree char *text = cp_drawing_copy(dice->document, (CpPart[]){any_part(dice), any_part(dice)}, 2);
    return has_room(dice) ? cp_edit_paste(dice->document, text, 100, 100, pasted, NULL) : NULL;
}

static CpDocument *change_question(const Dice *dice)
{
    const CpLine *line = any_line(dice, CP_LINE_STATE);
    const char *targets[] = {line && below(dice, 2) ? line->state.name.text : NULL, NULL};
    switch (below(dice, 6)) {
    case 0:
        return cp_edit_set_bound(dice->document, ONE_OF(dice, "", "inf", "20", "10^18", "10*k", "?"), NULL);
    case 1:
        return cp_edit_set_threshold(dice->document, probability(dice), NULL);
    case 2:
        return line ? cp_edit_set_start(dice->document, line->state.name.text, whole(dice), NULL) : NULL;
    case 3:
        return cp_edit_set_objective(dice->document, below(dice, 2), below(dice, 2), targets, NULL);
    case 4:
        return cp_edit_set_counter(dice->document, below(dice, 3) ? name(dice) : NULL, whole(dice), NULL);
    default:
        return cp_edit_set_description(dice->document, name(dice), name(dice), NULL);
    }
}

static CpDocument *change_constant(const Dice *dice)
{
    const CpLine *line = any_line(dice, CP_LINE_CONST);
    const guint kind = line ? below(dice, 6) : 2;
    if (kind == 0)
        return cp_edit_rename_constant(dice->document, line->constant.name.text, name(dice), NULL);
    if (kind == 1)
        return cp_edit_remove_constant(dice->document, line->constant.name.text);
    return cp_edit_set_constant(dice->document, "k", ONE_OF(dice, "2", "4", "6", "2^2"), NULL);
}

static CpDocument *rename_number(const Dice *dice)
{
    const CpLine *line = any_line(dice, CP_LINE_CONST);
    if (!cp_model_is_sound(dice->model) || cp_faults_count(dice->model->faults) > 0)
        return NULL;
    if (line && below(dice, 2))
        return cp_edit_rename_constant(dice->document, line->constant.name.text, name(dice), NULL);
    return cp_edit_set_counter(dice->document, below(dice, 4) ? name(dice) : NULL, NULL, NULL);
}

static CpDocument *change_play(const Dice *dice)
{
    const guint kind = below(dice, 4);
    if (kind < 2)
        return cp_edit_set_stay(dice->document, kind == 0 ? CP_LINE_FLOOR : CP_LINE_BOUND, below(dice, 2),
                                NULL);
    if (kind == 2)
        cp_drawing_set_time(dice->edit, below(dice, 2));
    else
        cp_drawing_set_family(dice->edit, any_part(dice),
                              ONE_OF(dice, "i in 1..3", "for j in 0..1", "", "", "i", "i in 1..2, p"));
    return finished(dice);
}

static CpDocument *change_reward(const Dice *dice)
{
    const CpLine *line = any_line(dice, CP_LINE_REWARD), *action = any_line(dice, CP_LINE_ACTION);
    CpLineId added;
    switch (line ? below(dice, 6) : 0) {
    case 0:
        return count_lines(dice, CP_LINE_REWARD) < MAX_REWARDS
                   ? cp_edit_add_reward(dice->document, &added, NULL)
                   : NULL;
    case 1:
        return cp_edit_remove_reward(dice->document, line, NULL);
    case 2:
        return cp_edit_rename_reward(dice->document, line, name(dice), NULL);
    case 3:
        return cp_edit_set_reward_amount(dice->document, line, whole(dice), NULL);
    case 4:
        return cp_edit_set_reward_scope(dice->document, line,
                                        ONE_OF(dice, "", "when 2..", "counter < 3", "by *", "= 1 #"), NULL);
    default:
        return action ? cp_edit_set_reward_scope(
                            dice->document, line,
                            (below(dice, 2) ? action->action.name : action->action.state).text, NULL)
                      : NULL;
    }
}

static CpDocument *change_named_question(const Dice *dice)
{
    const CpLine *line = any_line(dice, CP_LINE_QUESTION);
    switch (line ? below(dice, 8) : 0) {
    case 0:
        return count_lines(dice, CP_LINE_QUESTION) < MAX_QUESTIONS
                   ? cp_edit_add_question(dice->document, NULL)
                   : NULL;
    case 1:
        return cp_edit_remove_question(dice->document, line, NULL);
    case 2:
        return cp_edit_ask_line(dice->document, line, NULL);
    case 3:
        return cp_edit_set_direction(dice->document, line, below(dice, 2), NULL);
    case 4:
        return cp_edit_set_measure(dice->document, cp_asked_line(dice->document),
                                   below(dice, CP_MEASURE_AVERAGE + 1), NULL);
    case 5:
        return cp_edit_set_question_part(dice->document, line, CP_QUESTION_NAME, name(dice), NULL);
    case 6:
        return cp_edit_set_question_part(dice->document, line,
                                         below(dice, 2) ? CP_QUESTION_DISCOUNT : CP_QUESTION_TEST,
                                         probability(dice), NULL);
    default:
        return cp_edit_set_question_part(
            dice->document, line, below(dice, 2) ? CP_QUESTION_GOAL : CP_QUESTION_BARRIER,
            ONE_OF(dice, "0", "", "*", "counter >= 5", "* when 1..2 or * when 9", "* before *"), NULL);
    }
}

static CpDocument *change_strategies(const Dice *dice)
{
    const CpLine *line = any_line(dice, CP_LINE_STRATEGY);
    switch (!line ? 0 : dice->model->n_strategies >= MAX_STRATEGIES ? 4 : below(dice, 5)) {
    case 0:
        return cp_edit_new_strategy(dice->model);
    case 1:
        return cp_edit_select_strategy(dice->document, line->name.text);
    case 2:
        return cp_edit_rename_strategy(dice->document, line->name.text, name(dice), NULL);
    case 3:
        return cp_edit_duplicate_strategy(dice->document, line->name.text);
    default:
        return cp_edit_delete_strategy(dice->document, line->name.text);
    }
}

static guint any_interval(const Dice *dice)
{
    g_autoptr(CpPartition) partition = cp_drawn_partition(dice->model);
    return below(dice, partition->n_intervals);
}

static CpDocument *change_cuts(const Dice *dice)
{
    const guint interval = any_interval(dice), kind = below(dice, 5);
    if (kind == 0)
        return cp_edit_set_repeat(dice->model, below(dice, 2) ? interval : CP_NO_INDEX, NULL);
    if (kind == 1 && interval > 0)
        return cp_edit_merge(dice->model, interval, NULL);
    if (kind == 2 && interval > 0)
        return cp_edit_move_cut(dice->model, interval, whole(dice), NULL);
    return cp_edit_cut(dice->model, whole(dice), NULL);
}

static CpDocument *change_cell(const Dice *dice)
{
    const guint index = below(dice, dice->model->n_states);
    const guint n_actions = dice->model->n_states > 0 ? dice->model->states[index].n_actions : 0;
    if (n_actions < 2)
        return NULL;
    if (below(dice, 2))
        return cp_edit_choose(dice->model, any_interval(dice), index, below(dice, n_actions), NULL);
    g_autofree const char **mix = g_new(const char *, n_actions);
    for (guint i = 0; i < n_actions; i++)
        mix[i] = below(dice, 4) ? probability(dice) : NULL;
    return cp_edit_choose_mix(dice->model, any_interval(dice), index, mix, NULL);
}

#define KIND(function, keeps_meaning)                                                                        \
    {                                                                                                        \
#function, function, keeps_meaning                                                                   \
    }

static const struct {
    const char *name;
    CpDocument *(*make)(const Dice *dice);
    gboolean keeps_meaning;
} kinds[] = {
    KIND(add_state, FALSE),       KIND(add_arrow, FALSE),       KIND(rename_state, TRUE),
    KIND(rename_action, TRUE),    KIND(reshape, TRUE),          KIND(relabel, FALSE),
    KIND(reattach, FALSE),        KIND(delete_parts, FALSE),    KIND(duplicate, FALSE),
    KIND(change_question, FALSE), KIND(change_constant, FALSE), KIND(change_strategies, FALSE),
    KIND(change_cuts, FALSE),     KIND(change_cell, FALSE),     KIND(rename_number, TRUE),
    KIND(change_play, FALSE),     KIND(change_reward, FALSE),   KIND(change_named_question, FALSE),
};

guint random_edit_n_kinds(void)
{
    return G_N_ELEMENTS(kinds);
}

RandomEdit random_edit(const CpModel *model, GRand *random)
{
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(model->document);
    const Dice dice = {model, model->document, random, edit};
    const guint kind = below(&dice, G_N_ELEMENTS(kinds));
    return (RandomEdit){kinds[kind].name, kinds[kind].keeps_meaning, kinds[kind].make(&dice)};
}
