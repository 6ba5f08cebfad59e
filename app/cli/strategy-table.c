#include "app/cli/strategy-table.h"

#include "app/cli/output.h"
#include "core/edit/strategy/store.h"
#include "core/model/choices.h"
#include "core/model/step.h"

enum {
    WIDEST_TABLE = 100,
    GUTTER = 2,
};

/* Texts in rows of equal length. The first row and the first column are headings. */
typedef struct {
    GPtrArray *cells;
    guint n_rows, n_columns;
} Grid;

static guint display_width(const char *text)
{
    guint width = 0;
    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        const gunichar character = g_utf8_get_char(text);
        width += g_unichar_iszerowidth(character) ? 0 : 1 + g_unichar_iswide(character);
    }
    return width;
}

static const char *cell_at(const Grid *grid, guint row, guint column)
{
    return g_ptr_array_index(grid->cells, row * grid->n_columns + column);
}

static guint column_width(const Grid *grid, guint column)
{
    guint width = 0;
    for (guint row = 0; row < grid->n_rows; row++)
        width = MAX(width, display_width(cell_at(grid, row, column)));
    return width + GUTTER;
}

/* Prints the headings and as many columns from `first` as fit, and gives the column after them. */
static guint print_block(const Grid *grid, guint first)
{
    guint widths[WIDEST_TABLE / GUTTER + 1] = {column_width(grid, 0)};
    guint count = 1;
    for (guint total = widths[0]; first + count - 1 < grid->n_columns; count++) {
        const guint width = column_width(grid, first + count - 1);
        total += width;
        if (count > 1 && total > WIDEST_TABLE)
            break;
        widths[count] = width;
    }
    g_print("\n");
    for (guint row = 0; row < grid->n_rows; row++) {
        for (guint i = 0; i < count; i++) {
            const char *text = cell_at(grid, row, i == 0 ? 0 : first + i - 1);
            g_print("%s%*s", text, i + 1 < count ? (int)(widths[i] - display_width(text)) : 0, "");
        }
        g_print("\n");
    }
    return first + count - 1;
}

static char *interval_text(const CpModel *model, const CpPartition *partition, guint interval)
{
    cp_auto_fmpz(end);
    const gboolean has_end = cp_partition_end(end, partition, interval);
    if (!has_end)
        cp_model_highest(end, model);
    g_autofree char *from = cp_expression_of_integer(partition->starts + interval);
    g_autofree char *to = has_end || model->is_bounded ? cp_expression_of_integer(end) : g_strdup("");
    return g_str_equal(from, to) ? g_strdup(from) : g_strconcat(from, "..", to, NULL);
}

static gboolean is_unreached(const CpStrategy *strategy, const gboolean *reached, guint interval, guint state)
{
    return reached != NULL && !reached[(gsize)interval * strategy->n_states + state] &&
           cp_strategy_mix(strategy, interval, state)->n_picks > 0;
}

void cp_strategy_table_print(const CpModel *model, const CpStrategy *strategy, const gboolean *reached)
{
    const CpPartition *partition = strategy->partition;
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(cells, g_strdup("counter"));
    for (guint state = 0; state < model->n_states; state++)
        if (cp_model_state_has_choice(model, state))
            g_ptr_array_add(cells, cp_name_quote(model->states[state].name));
    const Grid grid = {cells, partition->n_intervals + 1, cells->len};
    if (grid.n_columns == 1) {
        g_print("\nNo state has a choice to make.\n");
        return;
    }
    gboolean has_unreached = FALSE;
    for (guint interval = 0; interval < partition->n_intervals; interval++) {
        g_ptr_array_add(cells, interval_text(model, partition, interval));
        for (guint state = 0; state < model->n_states; state++) {
            if (!cp_model_state_has_choice(model, state))
                continue;
            g_autofree char *picks =
                cp_mix_text(cp_strategy_mix(strategy, interval, state), &model->states[state]);
            const gboolean unreached = is_unreached(strategy, reached, interval, state);
            has_unreached |= unreached;
            g_ptr_array_add(cells, g_strdup_printf(unreached ? "(%s)" : "%s", *picks != '\0' ? picks : "-"));
        }
    }
    for (guint column = 1; column < grid.n_columns;)
        column = print_block(&grid, column);
    if (partition->repeats) {
        g_autofree char *from = cp_expression_of_integer(partition->starts + partition->repeat_index);
        g_print("The rows from %s on repeat.\n", from);
    }
    if (has_unreached)
        g_print("Choices in parentheses do not matter: no play meets them while its outcome is open.\n");
}

static void add_choices(JsonBuilder *json, const CpModel *model, const CpStrategy *strategy, guint interval)
{
    json_builder_set_member_name(json, "choices");
    json_builder_begin_object(json);
    for (guint state = 0; state < model->n_states; state++) {
        const CpMix *mix = cp_strategy_mix(strategy, interval, state);
        if (mix->n_picks == 0)
            continue;
        json_builder_set_member_name(json, model->states[state].name);
        json_builder_begin_object(json);
        for (guint i = 0; i < mix->n_picks; i++) {
            g_autofree char *probability = cp_fmpq_text(mix->picks[i].probability);
            cp_json_text(json, model->states[state].actions[mix->picks[i].action].name, probability);
        }
        json_builder_end_object(json);
    }
    json_builder_end_object(json);
}

void cp_strategy_table_add(JsonBuilder *json, const CpModel *model, const CpStrategy *strategy,
                           const gboolean *reached)
{
    if (strategy == NULL) {
        cp_json_text(json, "strategy", NULL);
        return;
    }
    const CpPartition *partition = strategy->partition;
    json_builder_set_member_name(json, "strategy");
    json_builder_begin_object(json);
    json_builder_set_member_name(json, "rows");
    json_builder_begin_array(json);
    cp_auto_fmpz(end);
    for (guint interval = 0; interval < partition->n_intervals; interval++) {
        json_builder_begin_object(json);
        cp_json_integer(json, "from", partition->starts + interval);
        cp_json_integer(json, "to", cp_partition_end(end, partition, interval) ? end : NULL);
        add_choices(json, model, strategy, interval);
        json_builder_set_member_name(json, "unreached");
        json_builder_begin_array(json);
        for (guint state = 0; state < model->n_states; state++)
            if (is_unreached(strategy, reached, interval, state))
                cp_json_text(json, NULL, model->states[state].name);
        json_builder_end_array(json);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    cp_json_integer(json, "repeat_from",
                    partition->repeats ? partition->starts + partition->repeat_index : NULL);
    json_builder_end_object(json);
}
