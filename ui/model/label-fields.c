#include "ui/model/label-fields.h"

#include <glib/gi18n.h>

#include "core/edit/lines/named-question.h"
#include "core/edit/lines/question.h"
#include "core/edit/lines/spelling.h"

char *cp_entry_text(CpEntryKind kind, const CpLine *line, int outcome, gboolean asks_where)
{
    if (line->kind == CP_LINE_STATE)
        return kind == CP_ENTRY_NAME ? g_strdup(line->state.name.text) : NULL;
    if (line->kind == CP_LINE_START)
        return kind == CP_ENTRY_START ? g_strdup(line->start.counter.text) : NULL;
    if (line->kind == CP_LINE_QUESTION)
        return kind == CP_ENTRY_START ? cp_question_part(line, CP_QUESTION_START_COUNTER) : NULL;
    const CpOutcomeSyntax *syntax = outcome == CP_WHOLE_LINE ? NULL : &line->action.outcomes[outcome];
    switch (kind) {
    case CP_ENTRY_NAME:
        return syntax ? NULL : g_strdup(line->action.name.text);
    case CP_ENTRY_PROBABILITY:
        return syntax ? g_strdup(syntax->probability.text ? syntax->probability.text : "") : NULL;
    case CP_ENTRY_UPDATE:
        return cp_action_update_text(line, outcome);
    case CP_ENTRY_FAMILY:
        return cp_action_family_text(line, outcome);
    case CP_ENTRY_GUARD:
        return syntax ? NULL : cp_action_guard_text(line);
    case CP_ENTRY_OUTCOMES:
        return !syntax && asks_where ? cp_action_outcomes_text(line) : NULL;
    case CP_ENTRY_DESTINATION:
        return syntax && asks_where ? g_strdup(syntax->target.text) : NULL;
    default:
        return NULL;
    }
}

static CpDocument *apply_to_action(const CpScene *scene, CpPart part, const char *const *texts,
                                   GError **error)
{
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(scene->document);
    if (texts[CP_ENTRY_OUTCOMES])
        cp_drawing_set_outcomes(edit, part.line, texts[CP_ENTRY_OUTCOMES]);
    if (texts[CP_ENTRY_DESTINATION])
        cp_drawing_set_destination(edit, part, cp_drawing_ensure_state(edit, texts[CP_ENTRY_DESTINATION]));
    if (texts[CP_ENTRY_FAMILY])
        cp_drawing_set_family(edit, part, texts[CP_ENTRY_FAMILY]);
    if (texts[CP_ENTRY_PROBABILITY])
        cp_drawing_set_probability(edit, part, texts[CP_ENTRY_PROBABILITY]);
    if (texts[CP_ENTRY_UPDATE])
        cp_drawing_set_update(edit, part, texts[CP_ENTRY_UPDATE]);
    /* The guard first: it is what lets two lines share a name. */
    if (texts[CP_ENTRY_GUARD])
        cp_drawing_set_guard(edit, part.line, texts[CP_ENTRY_GUARD]);
    if (texts[CP_ENTRY_NAME])
        cp_drawing_rename_action(edit, part.line, texts[CP_ENTRY_NAME]);
    return cp_drawing_edit_finish(edit, error);
}

CpDocument *cp_entries_apply(const CpScene *scene, CpPart part, const char *const *texts, GError **error)
{
    const CpLine *line = cp_document_find(scene->document, part.line);
    if (line->kind == CP_LINE_ACTION)
        return apply_to_action(scene, part, texts, error);
    if (texts[CP_ENTRY_START])
        return cp_edit_set_start(
            scene->document,
            (line->kind == CP_LINE_START ? line->start.state : line->question.start_state).text,
            texts[CP_ENTRY_START], error);
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(scene->document);
    if (texts[CP_ENTRY_NAME])
        cp_drawing_rename_state(edit, part.line, texts[CP_ENTRY_NAME]);
    return cp_drawing_edit_finish(edit, error);
}

/* What is wrong with the value of one field, or NULL. */
static char *check_number(CpField field, gboolean is_whole, const CpConstants *constants)
{
    cp_auto_fmpq(value);
    g_autoptr(GError) error = NULL;
    if (!field.text)
        return NULL;
    if (!cp_expression_evaluate(value, field.text, constants, NULL, &error))
        return g_strdup(error->message);
    if (is_whole && !fmpz_is_one(fmpq_denref(value)))
        return g_strdup_printf(_("“%s” is not a whole number"), field.text);
    if (!is_whole && fmpq_sgn(value) < 0)
        return g_strdup_printf(_("“%s” is negative"), field.text);
    return NULL;
}

static char *check_numbers(const CpLine *line, const CpConstants *constants)
{
    const CpField whole[] = {line->action.update, line->action.guard.from, line->action.guard.to};
    char *problem = NULL;
    for (guint i = 0; !problem && i < G_N_ELEMENTS(whole); i++)
        problem = check_number(whole[i], TRUE, constants);
    for (guint i = 0; !problem && i < 2 * line->action.n_outcomes; i++) {
        const CpOutcomeSyntax *outcome = &line->action.outcomes[i / 2];
        problem = check_number(i % 2 ? outcome->update : outcome->probability, i % 2 == 1, constants);
    }
    return problem;
}

char *cp_action_remark(const CpLine *action, const CpModel *model, gboolean *is_problem)
{
    /* With an index in them, only the compiler can work the numbers out. */
    if (cp_action_has_family(action))
        return NULL;
    const CpConstants *constants = model->constants;
    char *problem = check_numbers(action, constants);
    cp_auto_fmpq(rest);
    guint n_sharing;
    *is_problem = TRUE;
    if (problem || cp_document_is_continuous(model->document) ||
        !cp_action_remainder(rest, &n_sharing, action, constants))
        return problem;
    const int sign = fmpq_sgn(rest);
    fmpq_abs(rest, rest);
    g_autofree char *amount = cp_action_share_text(action, rest);
    if (sign < 0)
        return g_strdup_printf(_("The probabilities are %s too much"), amount);
    if (sign > 0 && n_sharing == 0)
        return g_strdup_printf(_("%s is missing"), amount);
    *is_problem = FALSE;
    if (action->action.n_outcomes == 1)
        return NULL;
    if (n_sharing == 0)
        return g_strdup(_("The probabilities add up to 1"));
    return n_sharing == 1 ? g_strdup_printf(_("The outcome left blank gets %s"), amount)
                          : g_strdup_printf(_("The %u outcomes left blank share %s"), n_sharing, amount);
}
