#include "core/edit/strategy/strategies.h"

#include "core/base/error.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/model/choices.h"

/* The changes below are made of text that has parsed before, or of quoted names. */
static CpDocument *finish(const CpDraft *draft, const CpDocument *document)
{
    CpDocument *edited = cp_draft_finish(draft, NULL);
    return edited ? edited : cp_document_ref(document);
}

static void add_first_choices(const CpModel *model, CpDraft *draft)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    for (guint i = 0; i < table->rows->len; i++) {
        CpTableRow *row = table->rows->pdata[i];
        g_ptr_array_set_size(row->choices, 0);
    }
    cp_table_fill(table);
    cp_table_write_new(table, CP_NEW_STRATEGY_NAME, draft);
}

CpDocument *cp_edit_new_strategy(const CpModel *model)
{
    g_autoptr(CpDraft) draft = cp_draft_new(model->document);
    add_first_choices(model, draft);
    return finish(draft, model->document);
}

CpDocument *cp_edit_select_strategy(const CpDocument *document, const char *name)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_use_strategy(draft, name);
    return finish(draft, document);
}

static gboolean is_used(const CpDocument *document, const char *name)
{
    const CpLine *use = cp_document_first(document, CP_LINE_USE);
    return use && g_str_equal(use->name.text, name);
}

CpDocument *cp_edit_rename_strategy(const CpDocument *document, const char *name, const char *new_name,
                                    GError **error)
{
    const CpLine *line = cp_document_declaration(document, CP_LINE_STRATEGY, name);
    const CpLine *other = cp_document_declaration(document, CP_LINE_STRATEGY, new_name);
    if (!line) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "there is no strategy %s", name);
        return NULL;
    }
    if (!*new_name) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, "a strategy needs a name");
        return NULL;
    }
    if (other && other != line) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "there is a strategy %s already", new_name);
        return NULL;
    }
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    g_autofree char *quoted = cp_name_quote(new_name);
    cp_draft_replace_field(draft, line->id, &line->name, quoted);
    if (is_used(document, name))
        cp_draft_use_strategy(draft, new_name);
    return cp_draft_finish(draft, error);
}

CpDocument *cp_edit_duplicate_strategy(const CpDocument *document, const char *name)
{
    const CpLine *heading = cp_document_declaration(document, CP_LINE_STRATEGY, name);
    if (!heading)
        return cp_document_ref(document);
    g_autofree char *stem = g_strdup(name);
    for (gsize length = strlen(stem); length > 1 && g_ascii_isdigit(stem[length - 1]); length--)
        stem[length - 1] = '\0';
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    CpLineId last =
        cp_draft_add_strategy(draft, cp_document_declaration(document, CP_LINE_STRATEGY, stem) ? stem : name);
    g_autoptr(GPtrArray) lines = cp_strategy_lines(document, heading->id);
    for (guint i = 0; i < lines->len; i++) {
        const CpLine *line = lines->pdata[i];
        last = cp_draft_insert_after(draft, last, line->text);
    }
    return finish(draft, document);
}

CpDocument *cp_edit_delete_strategy(const CpDocument *document, const char *name)
{
    const CpLine *heading = cp_document_declaration(document, CP_LINE_STRATEGY, name);
    if (!heading)
        return cp_document_ref(document);
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    g_autoptr(GPtrArray) lines = cp_strategy_lines(document, heading->id);
    for (guint i = 0; i < lines->len; i++) {
        const CpLine *line = lines->pdata[i];
        cp_draft_remove(draft, line->id);
    }
    cp_draft_remove(draft, heading->id);
    if (is_used(document, name))
        cp_draft_set(draft, CP_LINE_USE, NULL);
    return finish(draft, document);
}

/* Lets a `partition` line that stops short follow a raised bound. */
static void complete_partition(const CpModel *model, CpDraft *draft)
{
    if (model->partition || !cp_document_first(model->document, CP_LINE_PARTITION))
        return;
    g_autoptr(CpStrategyTable) table = cp_table_new(model, CP_NO_INDEX);
    if (table->runs_on && !table->repeats) {
        cp_table_open_last_row(table);
        cp_table_write_partition(table, draft);
    }
}

CpDocument *cp_edit_complete_strategies(const CpModel *model)
{
    const CpDocument *document = model->document;
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    complete_partition(model, draft);
    if (model->n_strategies == 0 && cp_model_has_choice(model))
        add_first_choices(model, draft);
    for (guint i = 0; i < model->n_strategies; i++) {
        if (model->strategies[i].strategy)
            continue;
        g_autoptr(CpStrategyTable) table = cp_table_new(model, i);
        if (table->runs_on) {
            cp_table_fill(table);
            cp_table_write(table, draft);
        }
    }
    return cp_document_equal(cp_draft_peek(draft), document) ? cp_document_ref(document)
                                                             : finish(draft, document);
}
