#include "ui/text/completion.h"

#include <glib/gi18n.h>

enum {
    MOST_OFFERED = 40,
    FEWEST_LETTERS = 2, /* before it offers anything unasked */
};

#define CP_TYPE_PROPOSAL (cp_proposal_get_type())
G_DECLARE_FINAL_TYPE(CpProposal, cp_proposal, CP, PROPOSAL, GObject)

struct _CpProposal {
    GObject parent_instance;
    GString *text;
    const char *kind;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(CpProposal, cp_proposal, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

static void cp_proposal_finalize(GObject *object)
{
    g_string_free(CP_PROPOSAL(object)->text, TRUE);
    G_OBJECT_CLASS(cp_proposal_parent_class)->finalize(object);
}

static void cp_proposal_class_init(CpProposalClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_proposal_finalize;
}

static void cp_proposal_init(CpProposal *proposal)
{
    proposal->text = g_string_new(NULL);
}

#define CP_TYPE_COMPLETION (cp_completion_get_type())
G_DECLARE_FINAL_TYPE(CpCompletion, cp_completion, CP, COMPLETION, GObject)

struct _CpCompletion {
    GObject parent_instance;
    CpSession *session;
};

static void provider_init(GtkSourceCompletionProviderInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(CpCompletion, cp_completion, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER, provider_init))

static const char *const KEYWORDS[] = {
    "action",  "average",  "avoid",     "before",    "binomial", "bound", "const",  "continuous",
    "counter", "discount", "factorial", "floor",     "question", "reach", "repeat", "reward",
    "start",   "state",    "strategy",  "threshold", "total",    "until",
};

/* The name that a line gives to something, or NULL. */
static const char *name_given(const CpLine *line, const char **kind)
{
    switch (line->kind) {
    case CP_LINE_STATE:
        *kind = _("state");
        return line->state.name.text;
    case CP_LINE_ACTION:
        *kind = _("action");
        return line->action.name.text;
    case CP_LINE_CONST:
        *kind = _("constant");
        return line->constant.name.text;
    case CP_LINE_COUNTER:
        *kind = _("counter");
        return line->counter.name.text;
    case CP_LINE_REWARD:
        *kind = _("reward");
        return line->reward.name.text;
    case CP_LINE_QUESTION:
        *kind = _("question");
        return line->question.name.text;
    case CP_LINE_STRATEGY:
        *kind = _("strategy");
        return line->name.text;
    default:
        return NULL;
    }
}

/* `kind` is NULL for a keyword. */
static void offer(GListStore *list, GHashTable *offered, const char *typed, const char *word,
                  const char *kind)
{
    if (word == NULL || g_hash_table_size(offered) == MOST_OFFERED || !g_str_has_prefix(word, typed) ||
        g_str_equal(word, typed) || !g_hash_table_add(offered, (gpointer)word))
        return;
    g_autoptr(CpProposal) proposal = g_object_new(CP_TYPE_PROPOSAL, NULL);
    proposal->kind = kind;
    if (kind != NULL)
        cp_append_name(proposal->text, word);
    else
        g_string_append(proposal->text, word);
    g_list_store_append(list, proposal);
}

static void refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GListModel *list)
{
    const CpDocument *document = cp_session_document(CP_COMPLETION(provider)->session);
    g_autofree char *typed = gtk_source_completion_context_get_word(context);
    g_autoptr(GHashTable) offered = g_hash_table_new(g_str_hash, g_str_equal);
    g_list_store_remove_all(G_LIST_STORE(list));
    if (strlen(typed) < FEWEST_LETTERS && gtk_source_completion_context_get_activation(context) !=
                                              GTK_SOURCE_COMPLETION_ACTIVATION_USER_REQUESTED)
        return;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const char *kind = NULL, *name = name_given(cp_document_line(document, i), &kind);
        offer(G_LIST_STORE(list), offered, typed, name, kind);
    }
    for (guint i = 0; i < G_N_ELEMENTS(KEYWORDS); i++)
        offer(G_LIST_STORE(list), offered, typed, KEYWORDS[i], NULL);
}

static GListModel *populate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                            GError **error)
{
    GListModel *list = G_LIST_MODEL(g_list_store_new(CP_TYPE_PROPOSAL));
    refilter(provider, context, list);
    return list;
}

static void display(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                    GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell)
{
    const GtkSourceCompletionColumn column = gtk_source_completion_cell_get_column(cell);
    gtk_source_completion_cell_set_text(
        cell, column == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT ? CP_PROPOSAL(proposal)->text->str
              : column == GTK_SOURCE_COMPLETION_COLUMN_AFTER    ? CP_PROPOSAL(proposal)->kind
                                                                : NULL);
}

static void activate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GtkSourceCompletionProposal *proposal)
{
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_completion_context_get_buffer(context));
    GtkTextIter start, end;
    gtk_source_completion_context_get_bounds(context, &start, &end);
    /* The proposal brings its own quotes. */
    GtkTextIter before = start;
    if (gtk_text_iter_backward_char(&before) && gtk_text_iter_get_char(&before) == '"')
        start = before;
    gtk_text_buffer_delete(buffer, &start, &end);
    gtk_text_buffer_insert(buffer, &start, CP_PROPOSAL(proposal)->text->str, -1);
}

static void provider_init(GtkSourceCompletionProviderInterface *interface)
{
    interface->populate = populate;
    interface->refilter = refilter;
    interface->display = display;
    interface->activate = activate;
}

static void cp_completion_finalize(GObject *object)
{
    g_object_unref(CP_COMPLETION(object)->session);
    G_OBJECT_CLASS(cp_completion_parent_class)->finalize(object);
}

static void cp_completion_class_init(CpCompletionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_completion_finalize;
}

static void cp_completion_init(CpCompletion *completion)
{
}

GtkSourceCompletionProvider *cp_completion_new(CpSession *session)
{
    CpCompletion *completion = g_object_new(CP_TYPE_COMPLETION, NULL);
    completion->session = g_object_ref(session);
    return GTK_SOURCE_COMPLETION_PROVIDER(completion);
}
