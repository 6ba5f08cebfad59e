#include "core/document/fields.h"

#include <string.h>

#include "core/document/limits.h"
#include "core/document/scanner.h"

static void add(GPtrArray *fields, const CpField *field)
{
    if (field->text != NULL)
        g_ptr_array_add(fields, (gpointer)field);
}

static void add_range(GPtrArray *fields, const CpRangeSyntax *range)
{
    add(fields, &range->from);
    add(fields, &range->to);
}

static void add_outcome(GPtrArray *fields, const CpOutcomeSyntax *outcome)
{
    add(fields, &outcome->probability);
    add(fields, &outcome->update);
    add_range(fields, &outcome->family.range);
}

static void add_choice(GPtrArray *fields, const CpChoiceSyntax *choice)
{
    for (guint i = 0; i < choice->n_picks; i++) {
        add(fields, &choice->picks[i].probability);
        add(fields, &choice->picks[i].member.index);
    }
}

static void add_reward(GPtrArray *fields, const CpRewardSyntax *reward)
{
    for (guint i = 0; i < reward->n_actions; i++)
        add(fields, &reward->actions[i].member.index);
    add_range(fields, &reward->range);
    add(fields, &reward->amount);
}

static void add_question(GPtrArray *fields, const CpQuestionSyntax *question)
{
    for (guint i = 0; i < question->goal.n_parts; i++)
        add_range(fields, &question->goal.parts[i].range);
    for (guint i = 0; i < question->barrier.n_parts; i++)
        add_range(fields, &question->barrier.parts[i].range);
    add(fields, &question->discount);
    add(fields, &question->start_counter);
    add(fields, &question->test.value);
}

GPtrArray *cp_line_expressions(const CpLine *line)
{
    GPtrArray *fields = g_ptr_array_new();
    switch (line->kind) {
    case CP_LINE_BOUND:
    case CP_LINE_THRESHOLD:
    case CP_LINE_REPEAT:
        add(fields, &line->expression);
        break;
    case CP_LINE_CONST:
        add(fields, &line->constant.value);
        break;
    case CP_LINE_COUNTER:
        add(fields, &line->counter.offset);
        break;
    case CP_LINE_STATE:
        add(fields, &line->state.x);
        add(fields, &line->state.y);
        break;
    case CP_LINE_START:
        add(fields, &line->start.counter);
        break;
    case CP_LINE_ACTION:
        add_range(fields, &line->action.family.range);
        add(fields, &line->action.update);
        add_range(fields, &line->action.guard);
        for (guint i = 0; i < line->action.n_outcomes; i++)
            add_outcome(fields, &line->action.outcomes[i]);
        break;
    case CP_LINE_PARTITION:
        for (guint i = 0; i < line->partition.n_ranges; i++)
            add_range(fields, &line->partition.ranges[i]);
        add(fields, &line->partition.repeat_from);
        break;
    case CP_LINE_ROW:
        add_range(fields, &line->row.range);
        for (guint i = 0; i < line->row.n_choices; i++)
            add_choice(fields, &line->row.choices[i]);
        break;
    case CP_LINE_REWARD:
        add_reward(fields, &line->reward);
        break;
    case CP_LINE_QUESTION:
        add_question(fields, &line->question);
        break;
    default:
        break;
    }
    return fields;
}

static void add_all(GPtrArray *fields, const CpField *list, guint count)
{
    for (guint i = 0; i < count; i++)
        add(fields, &list[i]);
}

static void add_event_states(GPtrArray *fields, const CpEventSyntax *event)
{
    for (guint i = 0; i < event->n_parts; i++)
        add_all(fields, event->parts[i].states, event->parts[i].n_states);
}

GPtrArray *cp_line_states(const CpLine *line)
{
    GPtrArray *fields = g_ptr_array_new();
    switch (line->kind) {
    case CP_LINE_ACTION:
        add(fields, &line->action.state);
        for (guint i = 0; i < line->action.n_outcomes; i++)
            add(fields, &line->action.outcomes[i].target);
        break;
    case CP_LINE_START:
        add(fields, &line->start.state);
        break;
    case CP_LINE_OBJECTIVE:
        add_all(fields, line->objective.targets, line->objective.n_targets);
        break;
    case CP_LINE_ROW:
        for (guint i = 0; i < line->row.n_choices; i++)
            add(fields, &line->row.choices[i].state);
        break;
    case CP_LINE_REWARD:
        add_all(fields, line->reward.states, line->reward.n_states);
        break;
    case CP_LINE_QUESTION:
        add_event_states(fields, &line->question.goal);
        add_event_states(fields, &line->question.barrier);
        add(fields, &line->question.start_state);
        break;
    default:
        break;
    }
    return fields;
}

static void find_uses(GArray *uses, const CpField *field, const char *name)
{
    if (field->text == NULL)
        return;
    g_auto(CpScanner) scanner;
    for (cp_scanner_init(&scanner, field->text); scanner.token.kind != CP_TOKEN_END;
         cp_scanner_advance(&scanner)) {
        char found[CP_MAX_NAME_BYTES + 1];
        if (!cp_scanner_at_name(&scanner))
            continue;
        cp_scanner_copy_name(&scanner, found);
        if (strcmp(found, name) != 0 || cp_scanner_peek(&scanner).kind == CP_TOKEN_OPEN)
            continue;
        const CpField use = {NULL, field->start + scanner.token.start, field->start + scanner.token.end};
        g_array_append_val(uses, use);
    }
}

static void find_uses_in_range(GArray *uses, const CpRangeSyntax *range, const char *name)
{
    find_uses(uses, &range->from, name);
    find_uses(uses, &range->to, name);
}

static gboolean has_index(const CpFamilySyntax *family, const char *name)
{
    return g_strcmp0(family->index.text, name) == 0;
}

static void find_uses_in_action(GArray *uses, const CpLine *line, const char *name)
{
    find_uses_in_range(uses, &line->action.family.range, name);
    if (has_index(&line->action.family, name))
        return;
    find_uses(uses, &line->action.update, name);
    find_uses_in_range(uses, &line->action.guard, name);
    for (guint i = 0; i < line->action.n_outcomes; i++) {
        const CpOutcomeSyntax *outcome = &line->action.outcomes[i];
        if (!has_index(&outcome->family, name)) {
            find_uses(uses, &outcome->probability, name);
            find_uses(uses, &outcome->update, name);
        }
        find_uses_in_range(uses, &outcome->family.range, name);
    }
}

static gboolean reward_pays_line(const CpRewardSyntax *reward, const CpLine *line)
{
    gboolean has_state = reward->n_states == 0, has_action = FALSE;
    for (guint i = 0; i < reward->n_states; i++)
        has_state |= strcmp(reward->states[i].text, line->action.state.text) == 0;
    for (guint i = 0; i < reward->n_actions; i++) {
        const CpActionSyntax *item = &reward->actions[i];
        const CpField *family = item->member.family.text != NULL ? &item->member.family : &item->action;
        has_action |= strcmp(family->text, line->action.name.text) == 0;
    }
    return has_state && has_action;
}

static gboolean reward_sees_index(const CpRewardSyntax *reward, const CpDocument *document, const char *name)
{
    for (guint i = 0; reward->n_actions > 0 && i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_ACTION && has_index(&line->action.family, name) &&
            reward_pays_line(reward, line))
            return TRUE;
    }
    return FALSE;
}

static gboolean names_counter(const CpDocument *document, const char *name)
{
    const CpLine *line = cp_document_first(document, CP_LINE_COUNTER);
    return strcmp(line != NULL ? line->counter.name.text : "counter", name) == 0;
}

GArray *cp_line_constant_uses(const CpLine *line, const CpDocument *document, const char *name)
{
    GArray *uses = g_array_new(FALSE, FALSE, sizeof(CpField));
    if (line->kind == CP_LINE_ACTION) {
        find_uses_in_action(uses, line, name);
        return uses;
    }
    g_autoptr(GPtrArray) fields = cp_line_expressions(line);
    for (guint i = 0; i < fields->len; i++) {
        const CpField *field = g_ptr_array_index(fields, i);
        const guint before = uses->len;
        find_uses(uses, field, name);
        if (uses->len == before || line->kind != CP_LINE_REWARD)
            continue;
        const CpRewardSyntax *reward = &line->reward;
        if ((field == &reward->amount && names_counter(document, name)) ||
            ((field == &reward->amount || field == &reward->range.from || field == &reward->range.to) &&
             reward_sees_index(reward, document, name)))
            g_array_set_size(uses, before);
    }
    return uses;
}

GArray *cp_line_counter_uses(const CpLine *line, const char *name)
{
    GArray *uses = g_array_new(FALSE, FALSE, sizeof(CpField));
    if (line->kind == CP_LINE_REWARD)
        find_uses(uses, &line->reward.amount, name);
    return uses;
}
