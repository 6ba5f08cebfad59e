/* Families of actions and of outcomes: their sizes, their members and the members' names. */
#include "core/model/compiler.h"

#include <string.h>

#include "core/document/limits.h"

enum {
    TOO_MANY = CP_MAX_FAMILY_OUTCOMES + 1,
    /* The work that families may add: a few seconds, and room for the most outcomes with long expressions. */
    FAMILY_ALLOWANCE = 200000000,
};

/* Sets the first index. */
static guint count_members(fmpz_t first, CpCompiler *compiler, const CpRangeSyntax *range)
{
    if (range->has_dots && range->to.text == NULL)
        return cp_compiler_fail(compiler, &range->from, "a family needs a last index, as in 1..9");
    cp_auto_fmpz(count);
    if (!cp_compiler_integer(first, compiler, &range->from, "an index") ||
        !cp_compiler_integer(count, compiler, range->has_dots ? &range->to : &range->from, "an index"))
        return 0;
    if (!cp_counter_is_within_limit(first))
        return cp_compiler_fail(compiler, &range->from, "this index is past the limit of 10^%d",
                                CP_MAX_COUNTER_EXPONENT);
    fmpz_sub(count, count, first);
    fmpz_add_ui(count, count, 1);
    if (fmpz_sgn(count) < 0 && compiler->calculator.index == NULL)
        cp_compiler_warn(compiler, &range->from, "this range runs backwards, so the family is empty");
    if (fmpz_sgn(count) < 0)
        return 0;
    return fmpz_cmp_ui(count, TOO_MANY) < 0 ? fmpz_get_ui(count) : TOO_MANY;
}

void cp_members_init(CpMembers *members, CpCompiler *compiler, const CpFamilySyntax *family)
{
    *members = (CpMembers){.compiler = compiler, .count = 1};
    members->index = (CpIndex){family->index.text, members->value, 0, compiler->calculator.index};
    if (family->index.text != NULL) {
        members->count = count_members(members->value, compiler, &family->range);
        compiler->calculator.index = &members->index;
    }
    members->failures_before = compiler->n_failures;
}

void cp_members_clear(CpMembers *members)
{
    members->compiler->calculator.index = members->index.outer;
    fmpz_clear(members->value);
}

gboolean cp_members_next(CpMembers *members)
{
    if (members->n_done == members->count || members->compiler->n_failures > members->failures_before)
        return FALSE;
    members->index.n_uses = 0;
    if (members->n_done++ == 0)
        return TRUE;
    fmpz_add_ui(members->value, members->value, 1);
    return cp_compiler_spend(members->compiler, 1);
}

/* Of the member at hand. Points `*largest` at an outcome's family if that alone is too large. */
static guint64 count_outcomes(CpCompiler *compiler, const CpFamilySyntax **largest)
{
    const CpLine *line = compiler->place.line;
    guint64 count = 0;
    for (guint i = 0; i < line->action.n_outcomes; i++) {
        const CpFamilySyntax *family = &line->action.outcomes[i].family;
        cp_auto_fmpz(first);
        const guint size = family->index.text != NULL ? count_members(first, compiler, &family->range) : 1;
        count += MAX(size, 1);
        if (family->index.text != NULL && (size == TOO_MANY || (*largest)->index.text == NULL))
            *largest = family;
    }
    return count;
}

/* Exact up to `room`. Only the ranges are worked out. */
static guint64 count_line(CpCompiler *compiler, guint64 room, const CpFamilySyntax **largest)
{
    *largest = &compiler->place.line->action.family;
    CpMembers members;
    cp_members_init(&members, compiler, *largest);
    guint64 count = members.count > room ? members.count : 0;
    while (count <= room && cp_members_next(&members)) {
        count += count_outcomes(compiler, largest);
        if (members.index.n_uses == 0) {
            count *= members.count;
            break;
        }
    }
    cp_members_clear(&members);
    return count; /* NOLINT(clang-analyzer-core.StackAddressEscape): clearing took the index out of scope */
}

static guint family_hash(gconstpointer data)
{
    const CpActionFamily *family = data;
    return g_str_hash(family->name) ^ (family->state * 0x9e3779b1U);
}

static gboolean family_equal(gconstpointer a, gconstpointer b)
{
    const CpActionFamily *one = a, *other = b;
    return one->state == other->state && strcmp(one->name, other->name) == 0;
}

static void family_free(gpointer data)
{
    CpActionFamily *family = data;
    g_array_unref(family->actions);
    g_ptr_array_unref(family->index_names);
    g_free(family);
}

void cp_compile_family_sizes(CpCompiler *compiler)
{
    compiler->families = g_hash_table_new_full(family_hash, family_equal, family_free, NULL);
    guint64 count = 0;
    while (cp_compiler_next_family(compiler)) {
        if (compiler->skips_families)
            continue;
        compiler->calculator.allowance = FAMILY_ALLOWANCE;
        /* A trial: what is wrong with a range is reported when the line is compiled. */
        g_autoptr(CpFaults) unused = cp_faults_new();
        CpCompiler trial = *compiler;
        trial.faults = unused;
        const CpFamilySyntax *largest = NULL;
        count += count_line(&trial, CP_MAX_FAMILY_OUTCOMES - count, &largest);
        compiler->calculator.work = trial.calculator.work;
        compiler->skips_families = count > CP_MAX_FAMILY_OUTCOMES;
        if (compiler->skips_families)
            cp_compiler_fail(compiler, &largest->range.from,
                             "this family takes the document past the limit of 10^6 outcomes in families: "
                             "narrow its range");
    }
}

CpActionFamily *cp_compiler_add_family(CpCompiler *compiler, guint state)
{
    const CpLine *line = compiler->place.line;
    const CpActionFamily key = {.state = state, .name = line->action.name.text};
    CpActionFamily *family = g_hash_table_lookup(compiler->families, &key);
    if (family == NULL) {
        family = g_memdup2(&key, sizeof key);
        family->actions = g_array_new(FALSE, FALSE, sizeof(guint));
        family->index_names = g_ptr_array_new();
        g_hash_table_add(compiler->families, family);
    }
    const char *index = line->action.family.index.text;
    if (cp_compiler_spend(compiler, family->index_names->len) &&
        !g_ptr_array_find_with_equal_func(family->index_names, index, g_str_equal, NULL))
        g_ptr_array_add(family->index_names, (gpointer)index);
    return family;
}

const CpActionFamily *cp_compiler_find_family(const CpCompiler *compiler, guint state, const char *name)
{
    return g_hash_table_lookup(compiler->families, &(CpActionFamily){.state = state, .name = name});
}

char *cp_member_name(const char *family, const fmpz_t index)
{
    g_autofree char *digits = cp_fmpz_text(index);
    return g_strconcat(family, "(", digits, ")", NULL);
}

static guint find_member(CpCompiler *compiler, guint state, const char *family, const CpField *index)
{
    cp_auto_fmpz(value);
    if (cp_compiler_find_family(compiler, state, family) == NULL ||
        !cp_compiler_integer(value, compiler, index, "an index") || !cp_counter_is_within_limit(value))
        return CP_NO_INDEX;
    g_autofree char *name = cp_member_name(family, value);
    return cp_state_find_action(&compiler->model->states[state], name);
}

guint cp_compiler_find_action(CpCompiler *compiler, guint state, const CpField *name,
                              const CpMemberSyntax *member)
{
    const guint action = cp_state_find_action(&compiler->model->states[state], name->text);
    if (action != CP_NO_INDEX)
        return action;
    if (member->index.text != NULL)
        return find_member(compiler, state, member->family.text, &member->index);
    const char *open = strchr(name->text, '(');
    if (open == NULL || !g_str_has_suffix(open, ")"))
        return CP_NO_INDEX;
    g_autofree char *family = g_strndup(name->text, open - name->text);
    g_autofree char *inside = g_strndup(open + 1, strlen(open) - 2);
    /* Escapes make the place inside the quotes uncertain, so only a sound index is tried. */
    cp_auto_fmpq(value);
    if (cp_compiler_find_family(compiler, state, family) == NULL ||
        !cp_expression_evaluate(value, inside, compiler->model->constants, NULL, NULL))
        return CP_NO_INDEX;
    return find_member(compiler, state, family, &(CpField){inside, name->start, name->end});
}
