#include "core/exchange/prism/language/syntax.h"

static const char *expect_name(CpPrismCursor *cursor)
{
    return cp_prism_expect_kind(cursor, CP_TOKEN_WORD, "a name");
}

static CpPrismPlace here(const CpPrismCursor *cursor)
{
    return cp_prism_peek(cursor, 0)->place;
}

static CpPrismDefinition *parse_definition(CpPrismCursor *cursor, CpPrismTokenKind name_kind,
                                           gboolean may_be_open)
{
    CpPrismDefinition *definition = cp_prism_new(cursor->context, CpPrismDefinition);
    definition->place = here(cursor);
    definition->name =
        cp_prism_expect_kind(cursor, name_kind, name_kind == CP_TOKEN_WORD ? "a name" : "a name in quotes");
    if (!may_be_open || !cp_prism_sees(cursor, 0, ";")) {
        cp_prism_expect(cursor, "=");
        definition->value = cp_prism_parse_expr(cursor);
    }
    cp_prism_expect(cursor, ";");
    return definition;
}

static CpPrismType accept_type(CpPrismCursor *cursor)
{
    if (cp_prism_peek(cursor, 1)->kind != CP_TOKEN_WORD)
        return CP_TYPE_UNSTATED;
    if (cp_prism_accept(cursor, "int"))
        return CP_TYPE_INT;
    if (cp_prism_accept(cursor, "bool"))
        return CP_TYPE_BOOL;
    if (cp_prism_accept(cursor, "double") || cp_prism_accept(cursor, "prob") ||
        cp_prism_accept(cursor, "rate"))
        return CP_TYPE_DOUBLE;
    return CP_TYPE_UNSTATED;
}

static CpPrismDefinition *parse_constant(CpPrismCursor *cursor)
{
    const CpPrismType type = accept_type(cursor);
    CpPrismDefinition *constant = parse_definition(cursor, CP_TOKEN_WORD, TRUE);
    constant->type = type;
    return constant;
}

static CpPrismDeclaration *parse_declaration(CpPrismCursor *cursor)
{
    CpPrismDeclaration *declaration = cp_prism_new(cursor->context, CpPrismDeclaration);
    declaration->place = here(cursor);
    declaration->name = expect_name(cursor);
    declaration->type = CP_TYPE_INT;
    cp_prism_expect(cursor, ":");
    if (cp_prism_accept(cursor, "[")) {
        declaration->low = cp_prism_parse_expr(cursor);
        cp_prism_expect(cursor, "..");
        declaration->high = cp_prism_parse_expr(cursor);
        cp_prism_expect(cursor, "]");
    } else if (cp_prism_accept(cursor, "bool")) {
        declaration->type = CP_TYPE_BOOL;
    } else if (!cp_prism_accept(cursor, "int")) {
        cp_prism_fail_expecting(cursor, "a range such as [0..9], 'bool' or 'int'");
    }
    if (cp_prism_accept(cursor, "init"))
        declaration->initial = cp_prism_parse_expr(cursor);
    cp_prism_expect(cursor, ";");
    return declaration;
}

static CpPrismAssignment *parse_assignment(CpPrismCursor *cursor)
{
    CpPrismAssignment *assignment = cp_prism_new(cursor->context, CpPrismAssignment);
    cp_prism_expect(cursor, "(");
    CpPrismExpr *target = cp_prism_expr_new(cursor->context, CP_OP_NAME, here(cursor), NULL, 0);
    target->name = expect_name(cursor);
    assignment->target = target;
    cp_prism_expect(cursor, "'");
    cp_prism_expect(cursor, "=");
    assignment->value = cp_prism_parse_expr(cursor);
    cp_prism_expect(cursor, ")");
    return assignment;
}

static CpPrismBranch *parse_branch(CpPrismCursor *cursor)
{
    CpPrismBranch *branch = cp_prism_new(cursor->context, CpPrismBranch);
    branch->assignments = cp_prism_list(cursor->context);
    if (cp_prism_sees(cursor, 0, "["))
        cp_prism_fail(cursor->context, here(cursor), "a probability must be one number, not an interval");
    if ((cp_prism_sees(cursor, 0, "(") && cp_prism_sees(cursor, 2, "'")) ||
        (cp_prism_sees(cursor, 0, "true") && cp_prism_sees(cursor, 1, ";"))) {
        branch->probability = cp_prism_expr_small(cursor->context, CP_OP_NUMBER, here(cursor), 1);
    } else {
        branch->probability = cp_prism_parse_expr(cursor);
        cp_prism_expect(cursor, ":");
    }
    if (cp_prism_accept(cursor, "true"))
        return branch;
    do
        g_ptr_array_add(branch->assignments, parse_assignment(cursor));
    while (cp_prism_accept(cursor, "&"));
    return branch;
}

static CpPrismCommand *parse_command(CpPrismCursor *cursor, guint number)
{
    CpPrismCommand *command = cp_prism_new(cursor->context, CpPrismCommand);
    *command =
        (CpPrismCommand){.place = here(cursor), .number = number, .branches = cp_prism_list(cursor->context)};
    cp_prism_expect(cursor, "[");
    if (!cp_prism_sees(cursor, 0, "]"))
        command->label = expect_name(cursor);
    cp_prism_expect(cursor, "]");
    command->guard = cp_prism_parse_expr(cursor);
    cp_prism_expect(cursor, "->");
    do
        g_ptr_array_add(command->branches, parse_branch(cursor));
    while (cp_prism_accept(cursor, "+"));
    cp_prism_expect(cursor, ";");
    return command;
}

static void parse_renaming(CpPrismCursor *cursor, CpPrismModule *module)
{
    module->original = expect_name(cursor);
    module->renaming = cp_prism_table(cursor->context);
    cp_prism_expect(cursor, "[");
    do {
        const CpPrismPlace place = here(cursor);
        const char *old_name = expect_name(cursor);
        cp_prism_expect(cursor, "=");
        if (!g_hash_table_insert(module->renaming, (gpointer)old_name, (gpointer)expect_name(cursor)))
            cp_prism_fail(cursor->context, place, "%s is renamed twice", old_name);
    } while (cp_prism_accept(cursor, ","));
    cp_prism_expect(cursor, "]");
}

static CpPrismModule *parse_module(CpPrismCursor *cursor)
{
    CpPrismModule *module = cp_prism_new(cursor->context, CpPrismModule);
    module->place = here(cursor);
    module->name = expect_name(cursor);
    module->declarations = cp_prism_list(cursor->context);
    module->commands = cp_prism_list(cursor->context);
    if (cp_prism_accept(cursor, "="))
        parse_renaming(cursor, module);
    while (module->original == NULL) {
        if (cp_prism_sees(cursor, 0, "["))
            g_ptr_array_add(module->commands, parse_command(cursor, module->commands->len + 1));
        else if (cp_prism_sees(cursor, 1, ":"))
            g_ptr_array_add(module->declarations, parse_declaration(cursor));
        else
            break;
    }
    if (!cp_prism_accept(cursor, "endmodule"))
        cp_prism_fail_expecting(cursor, "a variable, a command or 'endmodule'");
    return module;
}

static CpPrismRewardItem *parse_reward_item(CpPrismCursor *cursor)
{
    CpPrismRewardItem *item = cp_prism_new(cursor->context, CpPrismRewardItem);
    item->is_on_transition = cp_prism_accept(cursor, "[");
    if (item->is_on_transition && !cp_prism_accept(cursor, "]")) {
        item->label = expect_name(cursor);
        cp_prism_expect(cursor, "]");
    }
    item->guard = cp_prism_parse_expr(cursor);
    cp_prism_expect(cursor, ":");
    item->amount = cp_prism_parse_expr(cursor);
    cp_prism_expect(cursor, ";");
    return item;
}

static CpPrismRewards *parse_rewards(CpPrismCursor *cursor)
{
    CpPrismRewards *rewards = cp_prism_new(cursor->context, CpPrismRewards);
    *rewards =
        (CpPrismRewards){.place = cp_prism_take(cursor)->place, .items = cp_prism_list(cursor->context)};
    if (cp_prism_peek(cursor, 0)->kind == CP_TOKEN_STRING && !cp_prism_sees(cursor, 1, ":"))
        rewards->name = cp_prism_take(cursor)->text;
    while (cp_prism_ok(cursor->context) && !cp_prism_accept(cursor, "endrewards")) {
        if (cp_prism_peek(cursor, 0)->kind == CP_TOKEN_END)
            cp_prism_fail(cursor->context, rewards->place,
                          "these rewards are never closed; add 'endrewards'");
        g_ptr_array_add(rewards->items, parse_reward_item(cursor));
    }
    return rewards;
}

static void refuse_item(CpPrismCursor *cursor)
{
    static const char *const other_types[] = {"pta", "pomdp", "popta", "smg",  "csg",  "tptg",
                                              "lts", "ma",    "ctmdp", "imdp", "idtmc"};
    CpPrismContext *context = cursor->context;
    for (gsize i = 0; i < G_N_ELEMENTS(other_types); i++)
        if (cp_prism_sees(cursor, 0, other_types[i]))
            cp_prism_fail(context, here(cursor),
                          "a model of type %s cannot be imported, only a dtmc, an mdp or a ctmc",
                          other_types[i]);
    if (cp_prism_sees(cursor, 0, "system"))
        cp_prism_fail(context, here(cursor),
                      "'system ... endsystem' cannot be imported; without it, modules synchronise on the "
                      "actions that they share");
    if (cp_prism_sees(cursor, 0, "ocmdp"))
        cp_prism_fail(context, here(cursor), "this is a Counterpoint document already, and needs no import");
    if (cp_prism_peek(cursor, 0)->kind == CP_TOKEN_STRING ||
        g_regex_match_simple("^[PRST](min|max)?$", cp_prism_peek(cursor, 0)->text, 0, 0))
        cp_prism_fail(context, here(cursor),
                      "this is a property, not a part of a model; import the model, and give "
                      "its properties beside it (--properties)");
    cp_prism_fail_expecting(cursor,
                            "'dtmc', 'mdp', 'ctmc', 'const', 'formula', 'label', 'global' or 'module'");
}

gboolean cp_prism_accept_definition(CpPrismCursor *cursor, CpPrismFile *file)
{
    if (cp_prism_accept(cursor, "const") || cp_prism_sees(cursor, 0, "prob") ||
        cp_prism_sees(cursor, 0, "rate"))
        g_ptr_array_add(file->constants, parse_constant(cursor));
    else if (cp_prism_accept(cursor, "formula"))
        g_ptr_array_add(file->formulas, parse_definition(cursor, CP_TOKEN_WORD, FALSE));
    else if (cp_prism_accept(cursor, "label"))
        g_ptr_array_add(file->labels, parse_definition(cursor, CP_TOKEN_STRING, FALSE));
    else
        return FALSE;
    return TRUE;
}

static void parse_item(CpPrismCursor *cursor, CpPrismFile *file)
{
    if (cp_prism_accept_definition(cursor, file))
        return;
    if (cp_prism_accept(cursor, "dtmc") || cp_prism_accept(cursor, "probabilistic")) {
        file->type = CP_PRISM_DTMC;
    } else if (cp_prism_accept(cursor, "mdp") || cp_prism_accept(cursor, "nondeterministic")) {
        file->type = CP_PRISM_MDP;
    } else if (cp_prism_accept(cursor, "ctmc") || cp_prism_accept(cursor, "stochastic")) {
        file->type = CP_PRISM_CTMC;
    } else if (cp_prism_accept(cursor, "global")) {
        g_ptr_array_add(file->globals, parse_declaration(cursor));
    } else if (cp_prism_accept(cursor, "module")) {
        g_ptr_array_add(file->modules, parse_module(cursor));
    } else if (cp_prism_sees(cursor, 0, "rewards")) {
        g_ptr_array_add(file->rewards, parse_rewards(cursor));
    } else if (file->initial == NULL && cp_prism_accept(cursor, "init")) {
        file->initial = cp_prism_parse_expr(cursor);
        cp_prism_expect(cursor, "endinit");
    } else {
        refuse_item(cursor);
    }
}

static void link_renamed_modules(CpPrismContext *context, const CpPrismFile *file)
{
    GHashTable *by_name = cp_prism_table(context);
    for (guint i = 0; i < file->modules->len; i++) {
        CpPrismModule *module = file->modules->pdata[i];
        if (!g_hash_table_insert(by_name, (gpointer)module->name, module))
            cp_prism_fail(context, module->place, "there is a module %s already", module->name);
    }
    for (guint i = 0; i < file->modules->len; i++) {
        CpPrismModule *module = file->modules->pdata[i];
        if (module->original == NULL)
            continue;
        const CpPrismModule *original = g_hash_table_lookup(by_name, module->original);
        if (original == NULL) {
            cp_prism_fail(context, module->place, "there is no module %s to rename", module->original);
        } else if (original->original != NULL) {
            cp_prism_fail(context, module->place, "%s is itself renamed; rename %s instead", original->name,
                          original->original);
        } else {
            module->declarations = original->declarations;
            module->commands = original->commands;
        }
    }
}

static void check_variable_count(CpPrismContext *context, const CpPrismFile *file)
{
    guint64 count = file->globals->len;
    for (guint i = 0; i < file->modules->len; i++) {
        const CpPrismModule *module = file->modules->pdata[i];
        count += module->declarations->len;
        if (count > CP_PRISM_MAX_VARIABLES)
            cp_prism_fail_limit(context, module->place, "variables", CP_PRISM_MAX_VARIABLES);
    }
}

CpPrismFile *cp_prism_parse_file(CpPrismContext *context, const char *text)
{
    CpPrismCursor cursor;
    cp_prism_cursor_init(&cursor, context, text, (CpPrismPlace){.line = 1, .column = 1});
    CpPrismFile *file = cp_prism_new(context, CpPrismFile);
    /* A comment that merely begins with the word is prose. */
    const gboolean has_property =
        cursor.property != NULL && g_regex_match_simple("^(\".*\": *)?[PRS].*\\]$", cursor.property, 0, 0);
    *file = (CpPrismFile){.type = CP_PRISM_MDP,
                          .rewards = cp_prism_list(context),
                          .constants = cp_prism_list(context),
                          .formulas = cp_prism_list(context),
                          .labels = cp_prism_list(context),
                          .globals = cp_prism_list(context),
                          .modules = cp_prism_list(context),
                          .property = has_property ? cursor.property : NULL,
                          .counter = cursor.counter};
    while (cp_prism_peek(&cursor, 0)->kind != CP_TOKEN_END)
        parse_item(&cursor, file);
    if (file->modules->len == 0)
        cp_prism_fail(context, here(&cursor), "the file has no module, so it is not a PRISM model");
    link_renamed_modules(context, file);
    check_variable_count(context, file);
    return cp_prism_ok(context) ? file : NULL;
}

const char *cp_prism_renamed(const CpPrismModule *module, const char *name)
{
    const char *renamed =
        module != NULL && module->renaming != NULL ? g_hash_table_lookup(module->renaming, name) : NULL;
    return renamed != NULL ? renamed : name;
}
