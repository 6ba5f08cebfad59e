#include "core/exchange/export/checker.h"

#include <string.h>

#include "core/base/error.h"

gboolean cp_checker_require_bound(const CpModel *model, const char *tool, GError **error)
{
    if (!model->is_bounded)
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    "%s reads only finite models, and this one has no bound; give it a bound, knowing that "
                    "plays then end there",
                    tool);
    return model->is_bounded;
}

static gboolean is_reserved(const char *word)
{
    static const char reserved[] =
        " A C E F G I P R S U W X Pmax Pmin Pmaxmax Pmaxmin Pminmax Pminmin Rmax Rmin Rmaxmax Rmaxmin Rminmax"
        " Rminmin array bool ceil clock const ctmc ctmdp double dtmc endinit endinvariant endmodule"
        " endobservables endplayer endrewards endsystem false filter floor formula func global init int"
        " invariant label log ma max maxmax maxmin mdp min minmax minmin mod module nondeterministic"
        " observable observables of player pomdp popta pow prob probabilistic pta rate rewards round smg"
        " stochastic system true"
        /* and the names that the export itself uses */
        " BOUND model state ";
    g_autofree char *padded = g_strconcat(" ", word, " ", NULL);
    return strstr(reserved, padded) != NULL;
}

char *cp_checker_identifier(const char *name)
{
    GString *word = g_string_new(g_ascii_isdigit(*name) || *name == '\0' ? "_" : "");
    for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at)) {
        if ((guchar)*at < 0x80)
            g_string_append_c(word, g_ascii_isalnum(*at) ? *at : '_');
        else
            g_string_append_printf(word, "u%04X", g_utf8_get_char(at));
    }
    if (is_reserved(word->str))
        g_string_append_c(word, '_');
    return g_string_free(word, FALSE);
}

static void append_comment_text(GString *out, const char *text)
{
    for (const char *at = text; *at != '\0'; at++)
        g_string_append_c(out, g_ascii_iscntrl(*at) ? ' ' : *at);
    g_string_append_c(out, '\n');
}

void cp_checker_append_preamble(GString *out, const CpModel *model, const CpQuestion *question,
                                gboolean is_chain)
{
    const gboolean is_max = question->direction == CP_MAXIMISE;
    g_string_append_printf(out, "// property: %s=? [ F \"target\" ]\n",
                           is_chain ? "P"
                           : is_max ? "Pmax"
                                    : "Pmin");
    if (question->has_threshold) {
        g_autofree char *threshold = cp_fmpq_text(question->threshold);
        g_string_append_printf(out, "// threshold: %s %s\n", is_max ? ">=" : "<=", threshold);
    }
    const CpLine *title = cp_document_first(model->document, CP_LINE_TITLE);
    if (title != NULL && title->words.text != NULL)
        append_comment_text(g_string_append(out, "// title: "), title->words.text);
    for (guint s = 0; s < model->n_states; s++) {
        g_string_append_printf(out, "// state=%u: ", s);
        append_comment_text(out, model->states[s].name);
    }
}
