#include "ui/synthesis/form.h"

#include <glib/gi18n.h>

#include "ui/synthesis/search.h"
#include "ui/widgets/document-entry.h"
#include "ui/widgets/picker.h"
#include "ui/widgets/rows.h"

static const char *const SCOPES[CP_N_SCOPES] = {[CP_SCOPE_ALL] = N_("all strategies"),
                                                [CP_SCOPE_DRAWN] = N_("the intervals drawn"),
                                                [CP_SCOPE_FREE_CUTS] = N_("a few intervals")};

/* Each switch, off and on. */
static const char *const LABELS[CP_N_SEARCH_SWITCHES][2] = {

    [CP_SEARCH_CYCLIC] = {N_("no: open-ended"), N_("yes: cyclic")},
    [CP_SEARCH_RANDOMISED] = {N_("pure"), N_("randomised")},
    [CP_SEARCH_DECIDES] = {N_("the best strategy"), N_("any that is good enough")},
};

typedef struct {
    GtkWidget *pickers[CP_N_SEARCH_SWITCHES];
    GtkWidget *scope, *intervals, *size;
} Form;

static guint count_scopes(const CpModel *model)
{
    return CP_N_SCOPES;
}

static const char *scope_label(const CpModel *model, guint item)
{
    return _(SCOPES[item]);
}

static gboolean is_scope(const CpModel *model, guint item)
{
    return cp_search_scope(model->document) == item;
}

static CpDocument *pick_scope(const CpModel *model, guint item, GError **error)
{
    return cp_edit_set_search_scope(model->document, item, error);
}

static const CpPickerKind scope_kind = {count_scopes, scope_label, is_scope, pick_scope, FALSE};

static guint count_two(const CpModel *model)
{
    return 2;
}

/* A picker's callbacks carry no data, so each switch needs its own. */
#define DEFINE_PICKER_KIND(name, which)                                                                      \
    static const char *name##_label(const CpModel *model, guint item)                                        \
    {                                                                                                        \
        return _(LABELS[which][item]);                                                                       \
    }                                                                                                        \
    static gboolean name##_is_picked(const CpModel *model, guint item)                                       \
    {                                                                                                        \
        return cp_search_switch(model->document, which) == (item == 1);                                      \
    }                                                                                                        \
    static CpDocument *name##_pick(const CpModel *model, guint item, GError **error)                         \
    {                                                                                                        \
        return cp_edit_set_search_switch(model->document, which, item == 1, error);                          \
    }                                                                                                        \
    static const CpPickerKind name##_kind = {count_two, name##_label, name##_is_picked, name##_pick, FALSE};

DEFINE_PICKER_KIND(repeat, CP_SEARCH_CYCLIC)
DEFINE_PICKER_KIND(choices, CP_SEARCH_RANDOMISED)
DEFINE_PICKER_KIND(goal, CP_SEARCH_DECIDES)

static CpDocument *edit_intervals(const CpDocument *document, const CpLine *line, const char *typed,
                                  GError **error)
{
    return cp_edit_set_search_count(document, CP_SEARCH_INTERVALS, typed, error);
}

static CpDocument *edit_size(const CpDocument *document, const CpLine *line, const char *typed,
                             GError **error)
{
    return cp_edit_set_search_count(document, CP_SEARCH_SIZE, typed, error);
}

static void show_settings(CpSession *session, const Form *form)
{
    const CpModel *model = cp_session_model(session);
    for (CpSearchSwitch which = 0; which < CP_N_SEARCH_SWITCHES; which++)
        cp_picker_show(form->pickers[which], _(LABELS[which][cp_search_switch(model->document, which)]));
    cp_document_entry_show(form->intervals, NULL, cp_search_count(model->document, CP_SEARCH_INTERVALS));
    cp_document_entry_show(form->size, NULL, cp_search_count(model->document, CP_SEARCH_SIZE));
    const CpSearchScope scope = cp_search_scope(model->document);
    const gboolean has_free_cuts = scope == CP_SCOPE_FREE_CUTS;
    cp_picker_show(form->scope, _(SCOPES[scope]));
    cp_row_show(form->pickers[CP_SEARCH_RANDOMISED], scope != CP_SCOPE_ALL);
    cp_row_show(form->intervals, has_free_cuts);
    cp_row_show(form->size, has_free_cuts);
    cp_row_show(form->pickers[CP_SEARCH_CYCLIC], has_free_cuts && !model->is_bounded);
    cp_row_show(form->pickers[CP_SEARCH_DECIDES], model->asked->has_threshold);
}

static void free_form(gpointer form, GClosure *closure)
{
    g_free(form);
}

void cp_search_form_fill(GtkListBox *rows, CpSession *session)
{
    Form *form = g_new(Form, 1);
    GtkWidget **pickers = form->pickers;
    form->scope = cp_picker_new(session, "synthesis-cuts", _("Which strategies to search"), &scope_kind);
    pickers[CP_SEARCH_CYCLIC] =
        cp_picker_new(session, "synthesis-repeat", _("Whether the intervals repeat for ever"), &repeat_kind);
    pickers[CP_SEARCH_RANDOMISED] =
        cp_picker_new(session, "synthesis-choices", _("Whether a choice may mix actions"), &choices_kind);
    pickers[CP_SEARCH_DECIDES] = cp_picker_new(session, "synthesis-goal",
                                               _("Optimise, or stop when the threshold is met"), &goal_kind);
    form->intervals =
        cp_document_entry_new(session, "synthesis-intervals", CP_SEARCH_DEFAULT_INTERVALS, edit_intervals);
    form->size = cp_document_entry_new(session, "synthesis-size", _("any"), edit_size);

    cp_rows_add_titled(rows, _("Search"), NULL, form->scope);
    cp_rows_add_titled(rows, _("How many, at most"),
                       _("The most intervals that a strategy, or its period, may have"), form->intervals);
    cp_rows_add_titled(rows, _("How long, at most"),
                       _("The most counter values that a finite interval may hold"), form->size);
    cp_rows_add_titled(rows, _("Repeat"), NULL, pickers[CP_SEARCH_CYCLIC]);
    cp_rows_add_titled(rows, _("Choices"), NULL, pickers[CP_SEARCH_RANDOMISED]);
    cp_rows_add_titled(rows, _("Find"), NULL, pickers[CP_SEARCH_DECIDES]);

    GClosure *closure = g_cclosure_new(G_CALLBACK(show_settings), form, free_form);
    g_object_watch_closure(G_OBJECT(rows), closure);
    g_signal_connect_closure(session, "changed", closure, FALSE);
    show_settings(session, form);
}
