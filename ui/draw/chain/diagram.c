#include "ui/draw/chain/diagram.h"

#include <math.h>

#include "core/edit/lines/setting.h"
#include "core/model/choices.h"

static const char TOPIC[] = "chain";

enum {
    DIGITS = 10,
    MAX_SPARSE_JUMPS = 36, /* from one column */
    MAX_LANDMARKS = 64,
    MAX_REORDERED_STATES = 6, /* more are easier to find in the document's order */
};

static gboolean has_own_jumps(const CpChain *chain, CpChainScope scope, CpConfiguration from)
{
    if (from.column >= chain->n_columns || chain->columns[from.column].piece == CP_NO_INDEX)
        return FALSE;
    return scope == CP_CHAIN_ALL || chain->reachable[(gsize)from.column * chain->n_phases + from.phase];
}

static void list_jumps(GArray *jumps, const CpChain *chain, CpChainScope scope, CpConfiguration from)
{
    g_array_set_size(jumps, 0);
    if (!has_own_jumps(chain, scope, from))
        return;
    for (CpJumpDirection direction = CP_JUMP_DOWN; direction <= CP_JUMP_UP; direction++) {
        const guint successor = chain->columns[from.column].successor[direction];
        for (guint to = 0; successor != CP_NO_INDEX && to < chain->n_phases; to++) {
            const CpJump jump = {
                from, {successor, to}, cp_chain_jump(chain, from.column, from.phase, direction, to)};
            if (jump.probability)
                g_array_append_val(jumps, jump);
        }
    }
    const CpJump loss = {from, {chain->n_columns, 0}, cp_chain_loss(chain, from.column, from.phase)};
    if (loss.probability)
        g_array_append_val(jumps, loss);
}

GArray *cp_chain_diagram_jumps(const CpChainDiagram *diagram, CpChainScope scope, CpConfiguration from)
{
    GArray *jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    list_jumps(jumps, diagram->chain, scope, from);
    return jumps;
}

static void include(CpChainExtent *extent, const CpChain *chain, CpConfiguration configuration)
{
    if (configuration.column == chain->n_columns) {
        extent->has_sink = TRUE;
        return;
    }
    guint8 *flag =
        &extent->has_configuration[(gsize)configuration.column * chain->n_phases + configuration.phase];
    extent->n_configurations += !*flag;
    *flag = extent->has_column[configuration.column] = extent->has_phase[configuration.phase] = TRUE;
}

static void survey_column(CpChainExtent *extent, const CpChain *chain, CpChainScope scope, guint column)
{
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    guint64 n_jumps = 0;
    for (guint phase = 0; phase < chain->n_phases; phase++) {
        const CpConfiguration from = {column, phase};
        if (has_own_jumps(chain, scope, from) || (scope == CP_CHAIN_ALL && phase < chain->model->n_states))
            include(extent, chain, from);
        list_jumps(jumps, chain, scope, from);
        for (guint i = 0; i < jumps->len; i++) {
            const CpConfiguration to = g_array_index(jumps, CpJump, i).to;
            include(extent, chain, to);
            if (to.column < chain->n_columns)
                extent->has_direction[2 * column + (to.column > column ? CP_JUMP_UP : CP_JUMP_DOWN)] = TRUE;
        }
        n_jumps += jumps->len;
    }
    extent->n_jumps += n_jumps;
    extent->is_dense |= n_jumps > MAX_SPARSE_JUMPS;
}

static void add_landmark(GArray *landmarks, guint column)
{
    for (guint i = 0; i < landmarks->len; i++) {
        if (g_array_index(landmarks, guint, i) == column)
            return;
    }
    if (landmarks->len < MAX_LANDMARKS)
        g_array_append_val(landmarks, column);
}

/* The start, the ends and the columns on either side of each cut, and then their neighbours in turn. */
static GArray *choose_landmarks(const CpChainExtent *extent, const CpChain *chain)
{
    GArray *landmarks = g_array_new(FALSE, FALSE, sizeof(guint));
    add_landmark(landmarks, chain->start_column);
    for (guint column = 0; column < chain->n_columns; column++) {
        if (extent->has_column[column] && chain->columns[column].kind != CP_COLUMN_INNER)
            add_landmark(landmarks, column);
    }
    for (guint column = 0, last = CP_NO_INDEX; column < chain->n_columns; column++) {
        if (!extent->has_column[column])
            continue;
        if (last != CP_NO_INDEX && cp_chain_band_of(chain, last) != cp_chain_band_of(chain, column)) {
            add_landmark(landmarks, last);
            add_landmark(landmarks, column);
        }
        last = column;
    }
    for (guint i = 0; i < landmarks->len; i++) {
        for (int step = 1; step >= -1; step -= 2) {
            guint column = g_array_index(landmarks, guint, i) + step;
            while (column < chain->n_columns && !extent->has_column[column])
                column += step;
            if (column < chain->n_columns)
                add_landmark(landmarks, column);
        }
    }
    return landmarks;
}

static gboolean survey(CpChainExtent *extent, const CpChain *chain, CpChainScope scope,
                       const CpControl *control, GError **error)
{
    extent->has_configuration = g_new0(guint8, (gsize)chain->n_columns * chain->n_phases);
    extent->has_column = g_new0(guint8, chain->n_columns);
    extent->has_phase = g_new0(guint8, chain->n_phases);
    extent->has_direction = g_new0(guint8, 2 * (gsize)chain->n_columns);
    include(extent, chain, cp_chain_start(chain));
    for (guint column = 0; column < chain->n_columns; column++) {
        if (!cp_control_check(control, error))
            return FALSE;
        survey_column(extent, chain, scope, column);
    }
    extent->landmarks = choose_landmarks(extent, chain);
    return TRUE;
}

/* Refine makes pieces that halve and halve again. The few that hold most of a band get most of its room. */
static double *weigh_pieces(const CpChain *chain)
{
    const double least = 0.01;
    double *weights = g_new(double, chain->n_pieces);
    g_autofree double *largest = g_new0(double, chain->n_bands);
    cp_auto_fmpz(size);
    for (guint i = 0; i < chain->n_pieces; i++) {
        const CpChainPiece *piece = &chain->pieces[i];
        fmpz_sub(size, piece->is_open ? piece->from : piece->to, piece->from);
        weights[i] = fmpz_get_d(size) + 1;
        largest[piece->band] = fmax(largest[piece->band], weights[i]);
    }
    for (guint i = 0; i < chain->n_pieces; i++)
        weights[i] = fmax(least, pow(weights[i] / largest[chain->pieces[i].band], 0.6));
    return weights;
}

typedef struct {
    guint between[MAX_REORDERED_STATES][MAX_REORDERED_STATES];
} Traffic;

static Traffic count_traffic(const CpChain *chain, const GArray *columns)
{
    Traffic traffic = {0};
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    for (guint i = 0; i < columns->len; i++) {
        for (guint phase = 0; phase < chain->n_phases; phase++) {
            list_jumps(jumps, chain, CP_CHAIN_REACHABLE,
                       (CpConfiguration){g_array_index(columns, guint, i), phase});
            for (guint j = 0; j < jumps->len; j++) {
                const CpConfiguration to = g_array_index(jumps, CpJump, j).to;
                if (to.column < chain->n_columns)
                    traffic.between[chain->phases[phase].state][chain->phases[to.phase].state]++;
            }
        }
    }
    return traffic;
}

static guint lanes_crossed(const Traffic *traffic, const guint *ranks, guint n_states)
{
    guint count = 0;
    for (guint a = 0; a < n_states; a++) {
        for (guint b = 0; b < n_states; b++)
            count += traffic->between[a][b] * ABS((int)ranks[a] - (int)ranks[b]);
    }
    return count;
}

/* The document's order, but for swaps that make the arrows clearly shorter. */
static guint *rank_states(const CpChain *chain, const CpChainExtent *reachable)
{
    const guint n = chain->model->n_states;
    guint *ranks = g_new(guint, n);
    for (guint s = 0; s < n; s++)
        ranks[s] = s;
    if (n > MAX_REORDERED_STATES || reachable->is_dense)
        return ranks;
    const Traffic traffic = count_traffic(chain, reachable->landmarks);
    for (guint pair = 0; pair < n * n; pair++) {
        const guint a = n - 1 - pair / n, b = n - 1 - pair % n, rank_a = ranks[a], rank_b = ranks[b];
        const guint before = lanes_crossed(&traffic, ranks, n);
        ranks[a] = rank_b;
        ranks[b] = rank_a;
        if (4 * lanes_crossed(&traffic, ranks, n) >= 3 * before) {
            ranks[a] = rank_a;
            ranks[b] = rank_b;
        }
    }
    return ranks;
}

CpChainDiagram *cp_chain_diagram_new(const CpModel *model, const CpQuestion *question,
                                     const CpStrategy *strategy, const CpControl *control, GError **error)
{
    const CpChainOptions options = {.digits = DIGITS, .with_values = TRUE};
    CpChain *chain = cp_chain_build(model, question, strategy, &options, control, error);
    if (chain == NULL)
        return NULL;
    g_autoptr(CpChainDiagram) diagram = g_new0(CpChainDiagram, 1);
    diagram->chain = chain;
    diagram->strategy = cp_strategy_copy(strategy);
    diagram->palette = cp_palette_new(model->document);
    diagram->piece_weights = weigh_pieces(chain);
    for (CpChainScope scope = CP_CHAIN_REACHABLE; scope <= CP_CHAIN_ALL; scope++) {
        if (!survey(&diagram->extents[scope], chain, scope, control, error))
            return NULL;
    }
    diagram->state_ranks = rank_states(chain, &diagram->extents[CP_CHAIN_REACHABLE]);
    return g_steal_pointer(&diagram);
}

void cp_chain_diagram_free(CpChainDiagram *diagram)
{
    for (CpChainScope scope = CP_CHAIN_REACHABLE; scope <= CP_CHAIN_ALL; scope++) {
        CpChainExtent *extent = &diagram->extents[scope];
        g_free(extent->has_configuration);
        g_free(extent->has_column);
        g_free(extent->has_phase);
        g_free(extent->has_direction);
        g_clear_pointer(&extent->landmarks, g_array_unref);
    }
    g_free(diagram->state_ranks);
    g_free(diagram->piece_weights);
    cp_palette_free(diagram->palette);
    cp_strategy_free(diagram->strategy);
    cp_chain_free(diagram->chain);
    g_free(diagram);
}

gboolean cp_chain_diagram_has(const CpChainDiagram *diagram, CpChainScope scope,
                              CpConfiguration configuration)
{
    const CpChain *chain = diagram->chain;
    const CpChainExtent *extent = &diagram->extents[scope];
    if (configuration.column >= chain->n_columns)
        return configuration.column == chain->n_columns && extent->has_sink;
    return extent->has_configuration[(gsize)configuration.column * chain->n_phases + configuration.phase];
}

const char *cp_chain_diagram_action(const CpChainDiagram *diagram, guint band, guint state)
{
    const CpChainBand *stretch = &diagram->chain->bands[band];
    const CpState *owner = &diagram->chain->model->states[state];
    if (cp_state_n_offered(owner, stretch->from) < 2) {
        for (guint a = 0; a < owner->n_actions; a++) {
            if (cp_action_rule_at(&owner->actions[a], stretch->from))
                return owner->actions[a].name;
        }
        return NULL;
    }
    if (stretch->interval == CP_NO_INDEX)
        return NULL;
    const CpMix *mix = cp_strategy_mix(diagram->strategy, stretch->interval, state);
    return mix->n_picks == 1 ? owner->actions[mix->picks[0].action].name : NULL;
}

guint cp_chain_band_of(const CpChain *chain, guint column)
{
    if (column >= chain->n_columns || chain->columns[column].piece == CP_NO_INDEX)
        return CP_NO_INDEX;
    return chain->pieces[chain->columns[column].piece].band;
}

CpConfiguration cp_chain_start(const CpChain *chain)
{
    return (CpConfiguration){chain->start_column, chain->question->start_state};
}

const CpValue *cp_chain_value(const CpChain *chain, CpConfiguration configuration)
{
    return &chain->values[(gsize)configuration.column * chain->n_phases + configuration.phase];
}

gboolean cp_chain_in_period(const CpChain *chain, guint column)
{
    return chain->is_periodic && cp_chain_band_of(chain, column) != CP_NO_INDEX &&
           fmpz_cmp(chain->columns[column].counter, chain->period_from) >= 0;
}

int cp_chain_period_step(const CpChain *chain, const CpJump *jump)
{
    if (!cp_chain_in_period(chain, jump->from.column) || jump->to.column == chain->n_columns ||
        cp_chain_in_period(chain, jump->to.column))
        return 0;
    return jump->to.column > jump->from.column ? 1 : -1;
}

CpChainScope cp_chain_scope(const CpDocument *document)
{
    const char *word = cp_setting(document, TOPIC, "show");
    return word != NULL && g_ascii_strcasecmp(word, "all") == 0 ? CP_CHAIN_ALL : CP_CHAIN_REACHABLE;
}

CpDocument *cp_edit_set_chain_scope(const CpDocument *document, CpChainScope scope, GError **error)
{
    return cp_edit_set_setting(document, TOPIC, "show", scope == CP_CHAIN_ALL ? "all" : NULL, error);
}

static GStrv folded_starts(const CpDocument *document)
{
    const char *list = cp_setting(document, TOPIC, "fold");
    return g_strsplit_set(list ? list : "", " \t,", -1);
}

gboolean *cp_chain_folds(const CpDocument *document, const CpChain *chain)
{
    g_auto(GStrv) starts = folded_starts(document);
    gboolean *folds = g_new0(gboolean, chain->n_bands);
    for (guint band = 0; starts[0] != NULL && band < chain->n_bands; band++) {
        g_autofree char *start = cp_fmpz_text(chain->bands[band].from);
        folds[band] = g_strv_contains((const char *const *)starts, start);
    }
    return folds;
}

CpDocument *cp_edit_toggle_chain_fold(const CpDocument *document, const CpChain *chain, guint band,
                                      GError **error)
{
    g_auto(GStrv) starts = folded_starts(document);
    g_autofree char *toggled = cp_fmpz_text(chain->bands[band].from);
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; starts[i] != NULL; i++) {
        if (starts[i][0] != '\0' && !g_str_equal(starts[i], toggled))
            g_string_append_printf(list, " %s", starts[i]);
    }
    if (!g_strv_contains((const char *const *)starts, toggled))
        g_string_append_printf(list, " %s", toggled);
    return cp_edit_set_setting(document, TOPIC, "fold", list->len > 0 ? list->str + 1 : NULL, error);
}
