#include "core/mdp/finite/bellman.h"

#include "core/graph/choices.h"

CpBellman *cp_bellman_new(const CpFinite *finite, guint n_rows, guint n_options, guint n_entries)
{
    CpBellman *bellman = g_new(CpBellman, 1);
    *bellman = (CpBellman){
        .numbers = finite->numbers,
        .option_room = n_options + 1,
        .first_option = g_new0(guint, n_rows + 1),
        .first_entry = g_new0(guint, n_options + 1),
        .origin = g_new(guint, n_options + 1),
        .durations = g_new(guint, n_options + 1),
        .leaks = _fmpq_vec_init(n_options + 1),
        .columns = g_new(guint, n_entries + 1),
        .weights = g_new(guint, n_entries + 1),
    };
    return bellman;
}

void cp_bellman_free(CpBellman *bellman)
{
    g_free(bellman->first_option);
    g_free(bellman->first_entry);
    g_free(bellman->origin);
    g_free(bellman->durations);
    _fmpq_vec_clear(bellman->leaks, bellman->option_room);
    g_free(bellman->columns);
    g_free(bellman->weights);
    g_free(bellman);
}

void cp_bellman_add_row(CpBellman *bellman)
{
    bellman->first_option[++bellman->n_rows] = bellman->n_options;
}

guint cp_bellman_add_option(CpBellman *bellman, guint origin, guint leak, guint duration)
{
    const guint option = bellman->n_options++;
    bellman->origin[option] = origin;
    bellman->durations[option] = duration;
    fmpq_set(&bellman->leaks[option], &bellman->numbers[leak]);
    bellman->first_option[bellman->n_rows] = bellman->n_options;
    bellman->first_entry[bellman->n_options] = bellman->n_entries;
    return option;
}

void cp_bellman_add_entry(CpBellman *bellman, guint column, guint weight)
{
    if (column == CP_NO_INDEX) {
        fmpq *leak = &bellman->leaks[bellman->n_options - 1];
        fmpq_add(leak, leak, &bellman->numbers[weight]);
    } else if (column != bellman->n_rows - 1) {
        bellman->columns[bellman->n_entries] = column;
        bellman->weights[bellman->n_entries++] = weight;
        bellman->first_entry[bellman->n_options] = bellman->n_entries;
    }
}

void cp_bellman_head_for(guint *policy, guint8 *is_marked, const CpBellman *bellman)
{
    g_auto(CpChoiceGraph) graph;
    cp_choice_graph_init(&graph, bellman->n_rows, bellman->first_option, bellman->first_entry,
                         bellman->columns);
    cp_choices_can_reach(is_marked, policy, &graph, NULL);
}

void cp_bellman_balls_init(CpBellmanBalls *balls, const CpBellman *bellman, slong precision)
{
    *balls = (CpBellmanBalls){
        .bellman = bellman,
        .precision = precision,
        .weights = _arb_vec_init(bellman->n_entries + 1),
        .outflows = _arb_vec_init(bellman->n_options + 1),
    };
    guint longest = 1;
    for (guint option = 0; option < bellman->n_options; option++) {
        arb_ptr outflow = &balls->outflows[option];
        arb_set_fmpq(outflow, &bellman->leaks[option], precision);
        cp_for_owned (entry, bellman->first_entry, option) {
            arb_set_fmpq(&balls->weights[entry], &bellman->numbers[bellman->weights[entry]], precision);
            arb_add(outflow, outflow, &balls->weights[entry], precision);
        }
        longest = MAX(longest, bellman->first_entry[option + 1] - bellman->first_entry[option]);
    }
    balls->terms = g_new(arb_struct, longest);
}

void cp_bellman_balls_clear(CpBellmanBalls *balls)
{
    _arb_vec_clear(balls->weights, balls->bellman->n_entries + 1);
    _arb_vec_clear(balls->outflows, balls->bellman->n_options + 1);
    g_free(balls->terms);
}

void cp_bellman_advantage(arb_t advantage, const CpBellmanBalls *balls, guint row, guint option,
                          const arb_t constant, arb_srcptr x)
{
    const CpBellman *bellman = balls->bellman;
    const guint first = bellman->first_entry[option], count = bellman->first_entry[option + 1] - first;
    for (guint i = 0; i < count; i++)
        balls->terms[i] = x[bellman->columns[first + i]];
    arb_dot(advantage, constant, FALSE, balls->weights + first, 1, balls->terms, 1, count, balls->precision);
    arb_submul(advantage, &balls->outflows[option], &x[row], balls->precision);
}
