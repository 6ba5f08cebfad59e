#include "ui/draw/chain/lesson.h"

#include <glib/gi18n.h>

#include "core/text/numbers.h"
#include "ui/draw/chain/words.h"

static void find_largest_piece(CpChainLesson *lesson, const CpChain *chain)
{
    lesson->piece = CP_NO_INDEX;
    for (guint first = 0, end; first < chain->n_columns; first = end) {
        const guint piece = chain->columns[first].piece;
        end = first + 1;
        while (end < chain->n_columns && chain->columns[end].piece == piece)
            end++;
        if (chain->columns[first].kind == CP_COLUMN_INNER && end - first > lesson->n_columns) {
            lesson->piece = piece;
            lesson->first_column = first;
            lesson->n_columns = end - first;
        }
    }
}

CpChainLesson *cp_chain_lesson_new(const CpChain *chain)
{
    CpChainLesson *lesson = g_new0(CpChainLesson, 1);
    lesson->first_piece = g_new0(guint, chain->n_bands + 1);
    for (guint piece = 0; piece < chain->n_pieces; piece++)
        lesson->first_piece[chain->pieces[piece].band + 1] = piece + 1;
    const CpChainColumn *start = &chain->columns[chain->start_column];
    lesson->start_band = cp_chain_band_of(chain, chain->start_column);
    const gboolean is_cut = start->piece != CP_NO_INDEX &&
                            start->piece + 1 < lesson->first_piece[lesson->start_band + 1] &&
                            fmpz_equal(chain->pieces[start->piece].to, start->counter);
    lesson->cut_piece = is_cut ? start->piece + 1 : CP_NO_INDEX;
    find_largest_piece(lesson, chain);
    return lesson;
}

void cp_chain_lesson_free(CpChainLesson *lesson)
{
    g_free(lesson->first_piece);
    g_free(lesson);
}

const char *cp_chain_stage_title(CpChainStage stage)
{
    static const char *const titles[] = {"Partition", "Isolate", "Refine", "Jumps", "Chain"};
    return titles[stage];
}

gboolean cp_chain_stage_from_name(CpChainStage *stage, const char *name)
{
    for (CpChainStage named = CP_STAGE_PARTITION; named <= CP_STAGE_CHAIN; named++) {
        if (g_ascii_strcasecmp(name, cp_chain_stage_title(named)) == 0) {
            *stage = named;
            return TRUE;
        }
    }
    return FALSE;
}

static char *partition_sentence(const CpChain *chain)
{
    if (chain->n_bands == 1)
        return g_strdup(_("The counter's values form one interval: a step works alike from all of them."));
    return g_strdup_printf(
        _("The counter's values fall into %u intervals%s. Within each, the choices stay the same."),
        chain->n_bands, chain->is_periodic ? _(", up to where they repeat") : "");
}

static char *isolate_sentence(const CpChainLesson *lesson, const CpChain *chain)
{
    g_autofree char *start = cp_chain_exact_counter(chain, chain->start_column);
    const char *name =
        fmpz_is_zero(chain->start_periods) ? _("The start") : _("The start's place in its period");
    return lesson->cut_piece != CP_NO_INDEX
               ? g_strdup_printf(_("%s, %s, must be kept, so its interval is cut just after it."), name,
                                 start)
               : g_strdup_printf(_("%s, %s, will be kept anyway, so nothing is cut for it."), name, start);
}

static char *jumps_sentence(const CpChainLesson *lesson, const CpChain *chain)
{
    g_autofree char *whole = cp_chain_count_of_values(chain);
    g_autofree char *total =
        g_strdup_printf(_("In all, the chain keeps %u of %s values."), chain->n_columns, whole);
    if (lesson->piece == CP_NO_INDEX)
        return g_strconcat(_("One jump stands for every way down, however high the counter climbs first. "),
                           total, NULL);
    if (lesson->n_columns == 1)
        return g_strconcat(_("No piece is long enough for a jump of more than one step. "), total, NULL);
    g_autofree char *size = cp_chain_piece_label(chain, lesson->piece);
    return g_strdup_printf(
        _("From each end of a piece the jumps double, so the marked piece of %s keeps only %u. %s"), size,
        lesson->n_columns, total);
}

char *cp_chain_stage_sentence(const CpChainLesson *lesson, const CpChain *chain, CpChainStage stage)
{
    if (stage == CP_STAGE_PARTITION)
        return partition_sentence(chain);
    if (stage == CP_STAGE_ISOLATE)
        return isolate_sentence(lesson, chain);
    if (stage == CP_STAGE_JUMPS)
        return jumps_sentence(lesson, chain);
    if (lesson->piece == CP_NO_INDEX)
        return g_strdup(_("An interval with no end stays in one piece."));
    return g_strdup_printf(
        _("Each finite part is cut into pieces of 2ᵏ − 1 values, the largest first. That makes %u piece%s."),
        chain->n_pieces, chain->n_pieces == 1 ? "" : "s");
}
