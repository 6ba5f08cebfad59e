#include "core/explore/mealy.h"

#include "core/base/error.h"
#include "core/model/step.h"

typedef struct {
    const CpModel *model;
    const CpStrategy *strategy;
    const CpControl *control; /* once it stops, no period is found */
} Player;

static void note_action(guint action, const CpRule *rule, const CpPick *pick, gpointer taken)
{
    *(guint *)taken = action;
}

/* Sets row `row` of `moves`, which is empty, to what is played at a counter value. */
static void record_moves(CpStrategy *moves, guint row, const Player *player, const fmpz_t counter)
{
    const guint interval = cp_partition_locate(player->strategy->partition, counter);
    for (guint s = 0; s < player->model->n_states; s++) {
        const CpState *state = &player->model->states[s];
        if (cp_state_has_choice_at(state, counter)) {
            const CpMix *mix = cp_strategy_mix(player->strategy, interval, s);
            cp_strategy_set_picks(moves, row, s, mix->picks, mix->n_picks);
            continue;
        }
        guint forced = CP_NO_INDEX;
        cp_foreach_rule_taken(state, NULL, counter, note_action, &forced);
        if (forced != CP_NO_INDEX)
            cp_strategy_set_pure(moves, row, s, forced);
    }
}

static CpStrategy *moves_new(guint n_rows, const CpModel *model)
{
    g_autoptr(CpPartition) rows = cp_partition_new(n_rows);
    for (guint row = 0; row < n_rows; row++)
        fmpz_set_ui(rows->starts + row, row + cp_model_lowest(model));
    return cp_strategy_new(rows, model->n_states);
}

static gboolean plays_alike(const Player *player, const fmpz_t first, const fmpz_t second)
{
    g_autoptr(CpStrategy) moves = moves_new(2, player->model);
    record_moves(moves, 0, player, first);
    record_moves(moves, 1, player, second);
    for (guint s = 0; s < player->model->n_states; s++) {
        if (!cp_mix_equal(cp_strategy_mix(moves, 0, s), cp_strategy_mix(moves, 1, s)))
            return FALSE;
    }
    return TRUE;
}

/* The least value above `counter` at which an interval starts or a guard changes, or else `limit`. */
static void next_cut(fmpz_t cut, const Player *player, const fmpz_t counter, const fmpz_t limit)
{
    const CpPartition *partition = player->strategy->partition;
    cp_auto_fmpz(end);
    if (!cp_partition_end(end, partition, cp_partition_locate(partition, counter))) {
        fmpz_set(end, limit);
    } else if (fmpz_cmp(end, counter) < 0) {
        cp_auto_fmpz(period);
        cp_partition_period(period, partition);
        fmpz_sub(end, end, counter);
        fmpz_mod(end, end, period);
        fmpz_add(end, end, counter);
    }
    fmpz_add_ui(end, end, 1);
    const fmpz *guards = player->model->guard_cuts;
    const guint above = cp_count_up_to(guards, sizeof(fmpz), player->model->n_guard_cuts, counter);
    if (above < player->model->n_guard_cuts && fmpz_cmp(guards + above, end) < 0)
        fmpz_set(end, guards + above);
    fmpz_set(cut, fmpz_cmp(end, limit) < 0 ? end : limit);
}

/* Whether each value from `from` to `limit` - 1 is played as the one `shift` above it is. */
static gboolean survives_shift(const Player *player, const fmpz_t from, const fmpz_t limit,
                               const fmpz_t shift)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    cp_auto_fmpz(high_limit);
    fmpz_add(high_limit, limit, shift);
    for (fmpz_set(low, from); fmpz_cmp(low, limit) < 0;) {
        fmpz_add(high, low, shift);
        if (cp_control_stopped(player->control) || !plays_alike(player, low, high))
            return FALSE;
        next_cut(low, player, low, limit);
        next_cut(high, player, high, high_limit);
        fmpz_sub(high, high, shift);
        cp_lower_to(low, high);
    }
    return TRUE;
}

/* Whether all of play repeats with this period, which divides that of a strategy that repeats. Past a guard
 * cut and the first pass, one more pass shows all that can happen until a shift reaches the next cut. */
static gboolean has_period(const Player *player, const fmpz_t period)
{
    const CpModel *model = player->model;
    const CpPartition *partition = player->strategy->partition;
    cp_auto_fmpz(from);
    cp_auto_fmpz(limit);
    cp_auto_fmpz(pass);
    if (partition->repeats)
        cp_partition_period(pass, partition);
    for (guint i = 0; i <= model->n_guard_cuts; i++) {
        if (i > 0)
            fmpz_sub(from, model->guard_cuts + i - 1, period);
        cp_raise_to(from, limit); /* what lies below has been checked */
        if (fmpz_sgn(from) <= 0)
            fmpz_set_ui(from, cp_model_lowest(model));
        fmpz_set(limit, partition->starts + partition->n_intervals - 1);
        if (i > 0 && fmpz_cmp(model->guard_cuts + i - 1, limit) > 0)
            fmpz_set(limit, model->guard_cuts + i - 1);
        fmpz_add(limit, limit, pass);
        if (model->is_bounded) {
            cp_auto_fmpz(top);
            fmpz_sub(top, model->bound, period);
            fmpz_add_ui(top, top, model->bound_stays);
            cp_lower_to(limit, top);
        }
        if (!survives_shift(player, from, limit, period))
            return FALSE;
    }
    return TRUE;
}

/* A period that is k times the least one holds at least 2k cuts, so k is small. */
static void shorten_period(fmpz_t period, const Player *player)
{
    const guint max_factor = (player->strategy->partition->n_intervals + player->model->n_guard_cuts) / 2;
    cp_auto_fmpz(shorter);
    for (guint factor = 2; factor <= max_factor; factor++) {
        while (fmpz_fdiv_ui(period, factor) == 0) {
            fmpz_divexact_ui(shorter, period, factor);
            if (!has_period(player, shorter))
                break;
            fmpz_set(period, shorter);
        }
    }
}

void cp_mealy_size_init(CpMealySize *size, const CpModel *model, const CpStrategy *strategy,
                        const CpControl *control)
{
    const Player player = {model, strategy, control};
    size->n_intervals = strategy->partition->n_intervals;
    size->kind = CP_MEALY_MEMORYLESS;
    fmpz_init_set_ui(size->n_memories, 1);
    if (has_period(&player, size->n_memories))
        return;

    /* Only one who knows the counter can tell when it is held at an end. */
    if (strategy->partition->repeats && !model->floor_stays && !(model->is_bounded && model->bound_stays)) {
        size->kind = CP_MEALY_REMAINDER;
        cp_partition_period(size->n_memories, strategy->partition);
        if (has_period(&player, size->n_memories)) {
            shorten_period(size->n_memories, &player);
            if (!model->is_bounded || fmpz_cmp(size->n_memories, model->bound) < 0)
                return;
        }
    }
    size->kind = model->is_bounded ? CP_MEALY_COUNTER : CP_MEALY_INFINITE;
    fmpz_zero(size->n_memories);
    if (cp_model_highest(size->n_memories, model))
        fmpz_add_ui(size->n_memories, size->n_memories, 1 - cp_model_lowest(model));
}

void cp_mealy_size_clear(CpMealySize *size)
{
    fmpz_clear(size->n_memories);
}

static char *memory_text(const CpMealySize *size)
{
    if (size->kind == CP_MEALY_INFINITE)
        return g_strdup("infinitely many memory states");
    g_autofree char *count = cp_expression_of_integer(size->n_memories);
    return g_strdup_printf("%s memory state%s", count, fmpz_is_one(size->n_memories) ? "" : "s");
}

char *cp_mealy_size_text(const CpMealySize *size)
{
    g_autofree char *memory = memory_text(size);
    return g_strdup_printf("%u interval%s; as a Mealy machine, %s", size->n_intervals,
                           size->n_intervals == 1 ? "" : "s", memory);
}

const char *cp_mealy_size_reason(const CpMealySize *size)
{
    static const char *const reasons[] = {
        [CP_MEALY_MEMORYLESS] = "The choices do not depend on the counter, so there is nothing to remember.",
        [CP_MEALY_REMAINDER] = "A machine that cannot see the counter remembers it modulo the period.",
        [CP_MEALY_COUNTER] = "A machine that cannot see the counter remembers its value.",
        [CP_MEALY_INFINITE] =
            "A machine that cannot see the counter remembers its value, which has no bound.",
    };
    return reasons[size->kind];
}

static guint memory_at(const CpMealy *machine, const CpModel *model, const fmpz_t counter)
{
    const guint n = machine->n_memories;
    return cp_step_has_ended(model, counter)
               ? CP_NO_INDEX
               : (guint)((fmpz_fdiv_ui(counter, n) + n - cp_model_lowest(model)) % n);
}

CpMealy *cp_mealy_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                      GError **error)
{
    g_auto(CpMealySize) size;
    cp_mealy_size_init(&size, model, strategy, NULL);
    if (size.kind == CP_MEALY_INFINITE || fmpz_cmp_ui(size.n_memories, CP_MEALY_MAX_MEMORIES) > 0) {
        g_autofree char *memory = memory_text(&size);
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the Mealy machine has %s, and at most %d are written; set a lower bound, or use a "
                    "strategy that repeats from 1 with a short period",
                    memory, CP_MEALY_MAX_MEMORIES);
        return NULL;
    }

    CpMealy *machine = g_new(CpMealy, 1);
    machine->kind = size.kind;
    machine->n_memories = fmpz_get_ui(size.n_memories);
    machine->moves = moves_new(machine->n_memories, model);
    const Player player = {model, strategy, NULL};
    for (guint memory = 0; memory < machine->n_memories; memory++)
        record_moves(machine->moves, memory, &player, machine->moves->partition->starts + memory);

    machine->initial = memory_at(machine, model, question->start_counter);
    return machine;
}

void cp_mealy_free(CpMealy *machine)
{
    cp_strategy_free(machine->moves);
    g_free(machine);
}

guint cp_mealy_update(const CpMealy *machine, const CpModel *model, guint memory, const CpOutcome *outcome)
{
    const int n = (int)machine->n_memories;
    if (machine->kind != CP_MEALY_COUNTER && outcome->reset == CP_NO_INDEX)
        return (guint)((((int)memory + outcome->update) % n + n) % n);
    cp_auto_fmpz(landing);
    cp_step_land(landing, model, machine->moves->partition->starts + memory, outcome);
    return memory_at(machine, model, landing);
}
