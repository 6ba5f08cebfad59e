#include "core/synth/search/search.h"

#include "core/synth/find/finder.h"
#include "core/synth/prove/frontier.h"
#include "core/synth/prove/guided.h"
#include "core/synth/prove/prover.h"
#include "core/synth/prove/z3-query.h"
#include "core/synth/search/round.h"

#define N_WORKERS 4
#define FIRST_BUDGET 4000
#define LAST_BUDGET 160000
#define MAX_ALLOWANCE 1000000
#define MAX_TREE_BYTES (32 << 20)
#define MAX_OPENINGS 100000
#define LONGEST_FINDER_REST 12
/* About a second of work comes before Z3 is first asked, and a tenth of that before guides are. */
#define FIRST_Z3_WORK CP_WORK_PER_SECOND
#define FIRST_GUIDED_WORK (CP_WORK_PER_SECOND / 10)
#define MAX_LAST_QUESTIONS 6
/* Most searches wait for the best of all, but only a long one for the guides of its families. */
#define FIRST_GUIDE_SECONDS 0.5
#define FAMILY_GUIDE_SECONDS 3.0

/* The first three each work on a tree of their own. The second holds narrower classes, the pure members and
 * those with few intervals, and is a thorough way to find the best of those. The third holds only pure
 * members. */
typedef enum {
    JOB_PROVE,
    JOB_PROVE_NARROWER,
    JOB_PROVE_GUIDED,
    N_TREES,
    JOB_FIND = N_TREES,
    JOB_ASK_Z3,
    JOB_BEST_OF_ALL,
} JobKind;

typedef struct {
    JobKind kind;
    CpWorker worker;
    GPtrArray *openings;
    CpClosed closed;
    guint64 allowance;
    CpGuide *guide;
} Job;

typedef struct {
    CpFrontier *frontier;
    CpClosed closed;
    gboolean holds_class; /* so that its limit is one for the class */
    guint64 work;
} Tree;

typedef struct {
    const CpProblem *problem;
    CpReport *report;
    CpFamily *whole; /* may be NULL */
    Tree trees[N_TREES];
    gssize tree_bytes;
    CpRecord *best;
    guint round;
    guint64 work, next_widening_work;

    GRand *rand;
    gboolean is_best_new; /* the finder has not climbed from it */
    guint finder_rest, next_finder_round, n_finder_turns;
    /* What a waiting thread finds depends on the clock, so it stays apart while the search may yet finish. */
    GRand *spare_rand;
    CpRecord *spare_best;

    CpGuide *best_of_all;
    gboolean is_guide_new; /* the finder has not cut it down */
    double guide_seconds;
    guint64 next_guide_work;

    CpZ3Query *z3_query; /* may be NULL */
    guint64 next_z3_work;
    guint n_last_questions; /* asked after the tree was finished */
    CpZ3QueryAnswer answer;
    arf_t answer_limit;

    Job jobs[N_WORKERS];
    int n_jobs;
} Search;

static void add_root(Search *search, JobKind kind, guint n_intervals)
{
    const gboolean randomised = kind == JOB_PROVE && search->problem->randomised;
    CpOpening *root =
        cp_opening_new(cp_branch_root(n_intervals, randomised, &search->tree_bytes), search->problem);
    root->guide = kind == JOB_PROVE_GUIDED ? cp_guide_ref(search->best_of_all) : NULL;
    cp_frontier_add(search->trees[kind].frontier, root, FALSE);
    search->trees[kind].holds_class = kind != JOB_PROVE_NARROWER && randomised == search->problem->randomised;
}

static gboolean is_bare(const Search *search, JobKind kind)
{
    return cp_frontier_size(search->trees[kind].frontier) == 0;
}

static CpWorker worker_from(const Search *search, const CpRecord *best, guint64 budget)
{
    return (CpWorker){.problem = search->problem,
                      .best = best != NULL ? cp_record_ref(best) : NULL,
                      .budget = budget,
                      .on_record = cp_report_record,
                      .on_record_data = search->report};
}

static Job *add_job(Search *search, JobKind kind, guint64 budget)
{
    Job *job = &search->jobs[search->n_jobs++];
    *job = (Job){
        .kind = kind, .worker = worker_from(search, search->best, budget), .openings = g_ptr_array_new()};
    cp_closed_init(&job->closed, search->problem);
    return job;
}

static guint64 round_budget(const Search *search)
{
    return search->round == 0 ? 1 : MIN((guint64)FIRST_BUDGET << MIN(search->round, 16), LAST_BUDGET);
}

/* Enough for a climb to get somewhere, however dear each of its steps. */
static guint64 finder_budget(const Search *search)
{
    const guint64 dear_step = cp_engine_work(search->problem, MIN(search->problem->n_intervals, 8));
    const guint64 n_steps = search->is_guide_new ? 64 : 4 * MIN(search->round, 16);
    return MAX(MAX(2 * round_budget(search), FIRST_BUDGET),
               MIN(dear_step * n_steps, 16 * (guint64)LAST_BUDGET));
}

/* Guides are dear, so that tree waits for the others to do as much. */
static gboolean has_turn(const Search *search, JobKind kind)
{
    if (is_bare(search, kind) || (kind != JOB_PROVE && search->round == 0))
        return FALSE;
    const guint64 guided_work = search->trees[JOB_PROVE_GUIDED].work;
    return kind != JOB_PROVE_GUIDED || is_bare(search, JOB_PROVE) ||
           search->work - guided_work >= FIRST_GUIDED_WORK + guided_work / 3;
}

static void add_proving(Search *search, JobKind kind)
{
    CpFrontier *frontier = search->trees[kind].frontier;
    Job *job = add_job(search, kind, round_budget(search));
    g_ptr_array_add(job->openings, cp_frontier_take(frontier));
    if (kind == JOB_PROVE && search->work >= search->next_widening_work) {
        job->allowance = MIN(search->work / 8 + 1, MAX_ALLOWANCE);
        search->next_widening_work =
            MIN(2 * search->work, search->work + 16 * (guint64)MAX_ALLOWANCE) + LAST_BUDGET;
    }
    /* Once the frontier is wide, a worker takes several families, in case the first are soon finished. */
    for (gsize more = MIN(cp_frontier_size(frontier) / (2 * N_WORKERS), 15); more > 0; more--)
        g_ptr_array_insert(job->openings, 0, cp_frontier_take(frontier));
}

static void plan_round(Search *search)
{
    search->n_jobs = 0;
    if (search->whole != NULL && (search->round >= search->next_finder_round || search->is_guide_new))
        add_job(search, JOB_FIND, finder_budget(search));
    if (search->z3_query != NULL && (search->work >= search->next_z3_work || is_bare(search, JOB_PROVE))) {
        add_job(search, JOB_ASK_Z3, 0);
        search->next_z3_work = 3 * search->work;
        search->n_last_questions += is_bare(search, JOB_PROVE);
    }
    if (search->work >= search->next_guide_work)
        add_job(search, JOB_BEST_OF_ALL, 0);
    for (guint turn = 0; turn < N_TREES * N_WORKERS && search->n_jobs < N_WORKERS; turn++) {
        const JobKind kind = (turn + search->round) % N_TREES;
        if (has_turn(search, kind))
            add_proving(search, kind);
    }
}

static void run_job(int index, gpointer data)
{
    Search *search = data;
    Job *job = &search->jobs[index];
    if (job->kind == JOB_FIND && search->is_guide_new)
        cp_find_near(&job->worker, search->whole, search->best_of_all->standing->strategy, search->rand);
    else if (job->kind == JOB_FIND)
        cp_find_by_turn(&job->worker, search->whole, search->n_finder_turns++, search->is_best_new,
                        search->rand);
    else if (job->kind == JOB_ASK_Z3)
        search->answer = cp_z3_query_ask(search->answer_limit, search->z3_query, &job->worker);
    else if (job->kind == JOB_BEST_OF_ALL)
        job->guide = cp_guide_new(search->problem, NULL, search->guide_seconds);
    else if (job->kind == JOB_PROVE_GUIDED)
        cp_prove_guided(job->openings, &job->closed, &job->worker, search->whole,
                        MAX(search->guide_seconds, FAMILY_GUIDE_SECONDS));
    else
        cp_prove(job->openings, &job->closed, &job->worker, search->whole, job->allowance);
    cp_steering_clear(&job->worker.steering);
}

static void find_meanwhile(const int *is_over, gpointer data)
{
    Search *search = data;
    cp_record_keep_better(&search->spare_best, search->best);
    CpWorker worker = worker_from(search, search->spare_best, G_MAXUINT64);
    worker.is_dismissed = is_over;
    for (gboolean from_best = TRUE; search->whole != NULL && !cp_worker_is_done(&worker); from_best = FALSE)
        cp_find(&worker, search->whole, from_best, search->spare_rand);
    cp_record_keep_better(&search->spare_best, worker.best);
    cp_worker_clear(&worker);
}

/* The finder rests ever longer while it finds nothing, and wakes when the prover does. */
static void pace_finder(Search *search, JobKind kind, gboolean has_improved)
{
    if (kind == JOB_FIND) {
        search->finder_rest = has_improved ? 0 : MIN(search->finder_rest + 1, LONGEST_FINDER_REST);
        search->next_finder_round = search->round + 1 + search->finder_rest;
        search->is_best_new = has_improved;
        search->is_guide_new = FALSE;
    } else if (has_improved) {
        search->next_finder_round = search->round + 1;
        search->is_best_new = TRUE;
    }
}

static gboolean needs_guides(const CpFamily *whole)
{
    g_autoptr(CpWindows) windows = cp_windows_new(whole, CP_FIRST_MARGIN);
    return !whole->repeats && (windows == NULL || windows->regions[0].n_residues > 0);
}

/* One that ran out of time is tried again for longer, once the rest has had a turn. */
static void take_best_of_all(Search *search, CpGuide *guide)
{
    const gboolean is_first = search->best_of_all == NULL;
    if (!is_first && guide->was_stopped && cp_control_stopped(search->problem->control)) {
        cp_guide_unref(guide);
        return;
    }
    g_clear_pointer(&search->best_of_all, cp_guide_unref);
    search->best_of_all = guide;
    search->is_guide_new = guide->standing->strategy != NULL;
    search->next_guide_work = guide->was_stopped
                                  ? search->work + (guint64)(search->guide_seconds * CP_WORK_PER_SECOND / 4)
                                  : G_MAXUINT64;
    search->guide_seconds *= guide->was_stopped ? 3 : 1;
    if (!guide->was_stopped && search->whole != NULL && needs_guides(search->whole))
        add_root(search, JOB_PROVE_GUIDED, search->whole->n_intervals);
}

static void merge_job(Search *search, Job *job)
{
    pace_finder(search, job->kind, cp_record_keep_better(&search->best, job->worker.best));
    const guint64 work = job->worker.work + job->worker.steering.work;
    search->work += work;
    if (job->kind == JOB_BEST_OF_ALL)
        take_best_of_all(search, job->guide);
    if (job->kind < N_TREES) {
        Tree *tree = &search->trees[job->kind];
        tree->work += work;
        if (!job->closed.is_empty)
            cp_closed_add(&tree->closed, search->problem, job->closed.limit, job->closed.has_doubt);
        const gboolean is_short =
            search->tree_bytes > MAX_TREE_BYTES || cp_frontier_size(tree->frontier) > MAX_OPENINGS;
        for (guint i = 0; i < job->openings->len; i++)
            cp_frontier_add(tree->frontier, job->openings->pdata[i], is_short);
    }
    g_ptr_array_unref(job->openings);
    arf_clear(job->closed.limit);
    cp_worker_clear(&job->worker);
}

/* Any member will do until the first is found. */
static void start_with_any(Search *search)
{
    double regret = 0;
    g_autoptr(CpCandidate) member =
        search->whole != NULL ? cp_fit(search->whole, NULL, NULL, NULL, &regret) : NULL;
    if (member == NULL)
        return;
    g_autoptr(CpRecord) record = cp_record_new(member, NULL, search->problem->control);
    if (!cp_control_stopped(search->problem->control) && cp_record_keep_better(&search->best, record))
        cp_report_record(record, search->report);
}

static void tighten(CpFindings *findings, const CpProblem *problem, const arf_t limit)
{
    if (cp_problem_prefers(problem, findings->limit, limit))
        arf_set(findings->limit, limit);
}

/* Brings the limit up to date, and says whether the search is finished. */
static void take_stock(CpFindings *findings, const Search *search)
{
    const CpProblem *problem = search->problem;
    cp_auto_arf(limit);
    gboolean is_proved = search->answer != CP_Z3_QUERY_UNDECIDED;
    for (JobKind kind = 0; kind < N_TREES; kind++) {
        const Tree *tree = &search->trees[kind];
        if (!tree->holds_class)
            continue;
        arf_set(limit, tree->closed.limit);
        cp_frontier_cover(limit, tree->frontier);
        tighten(findings, problem, limit);
        is_proved |= is_bare(search, kind) && !tree->closed.has_doubt;
    }
    if (search->answer == CP_Z3_QUERY_NONE_BETTER)
        tighten(findings, problem, search->answer_limit);
    if (search->best_of_all != NULL) {
        cp_problem_hopeful_end(limit, problem, &search->best_of_all->standing->limit);
        tighten(findings, problem, limit);
        is_proved |=
            !problem->optimise && cp_problem_value_misses(problem, &search->best_of_all->standing->limit);
    }
    is_proved |= cp_worker_excludes(&(CpWorker){.problem = problem, .best = search->best}, findings->limit);
    /* What the tree leaves in doubt is still worth a few questions to Z3. */
    findings->is_finished = is_proved || cp_record_is_witness(search->best) ||
                            (is_bare(search, JOB_PROVE) &&
                             (search->z3_query == NULL || search->n_last_questions >= MAX_LAST_QUESTIONS));
    findings->has_doubt = !is_proved;
}

static void search_init(Search *search, const CpProblem *problem, const CpSynthOptions *options,
                        CpReport *report)
{
    *search = (Search){
        .problem = problem,
        .report = report,
        .whole = cp_family_of_class(problem, problem->n_intervals),
        .rand = g_rand_new_with_seed(options->seed),
        .spare_rand = g_rand_new_with_seed(~options->seed),
        .guide_seconds = FIRST_GUIDE_SECONDS,
        .next_guide_work = options->compares ? 0 : FIRST_GUIDED_WORK / 4,
        .z3_query = cp_z3_query_new(problem),
        .next_z3_work = FIRST_Z3_WORK,
    };
    arf_init(search->answer_limit);
    for (JobKind kind = 0; kind < N_TREES; kind++) {
        search->trees[kind].frontier = cp_frontier_new(problem);
        cp_closed_init(&search->trees[kind].closed, problem);
    }
    for (guint count = problem->n_intervals; count >= cp_problem_fewest_intervals(problem); count--) {
        add_root(search, JOB_PROVE, count);
        if (problem->randomised)
            add_root(search, JOB_PROVE_NARROWER, count);
    }
    for (guint count = 2; problem->partition == NULL && !problem->cyclic && count < problem->n_intervals;
         count *= 2)
        add_root(search, JOB_PROVE_NARROWER, count);
}

static void search_clear(Search *search)
{
    for (JobKind kind = 0; kind < N_TREES; kind++) {
        cp_frontier_free(search->trees[kind].frontier);
        arf_clear(search->trees[kind].closed.limit);
    }
    g_clear_pointer(&search->whole, cp_family_free);
    g_rand_free(search->rand);
    g_rand_free(search->spare_rand);
    g_clear_pointer(&search->spare_best, cp_record_unref);
    g_clear_pointer(&search->z3_query, cp_z3_query_free);
    arf_clear(search->answer_limit);
}

void cp_search(CpFindings *findings, const CpProblem *problem, const CpSynthOptions *options,
               CpReport *report)
{
    Search search;
    search_init(&search, problem, options, report);
    start_with_any(&search);
    *findings = (CpFindings){0};
    arf_init(findings->limit);
    cp_problem_extreme(findings->limit, problem, TRUE);
    for (;; search.round++) {
        take_stock(findings, &search);
        cp_report_limit(report, findings->limit);
        if (findings->is_finished || cp_control_stopped(problem->control))
            break;
        plan_round(&search);
        cp_round_run(&(CpRound){search.n_jobs, run_job, find_meanwhile, &search}, !options->one_thread);
        for (int i = 0; i < search.n_jobs; i++)
            merge_job(&search, &search.jobs[i]);
        if (cp_record_is_witness(search.spare_best))
            cp_record_keep_better(&search.best, search.spare_best);
    }
    if (findings->has_doubt)
        cp_record_keep_better(&search.best, search.spare_best);
    if (options->compares && search.best_of_all == NULL && !cp_control_stopped(problem->control))
        search.best_of_all = cp_guide_new(problem, NULL, search.guide_seconds);
    findings->best = search.best;
    findings->best_of_all = search.best_of_all;
    findings->is_empty =
        search.best == NULL && is_bare(&search, JOB_PROVE) && search.trees[JOB_PROVE].closed.is_empty;
    findings->has_irrational_witness = search.answer == CP_Z3_QUERY_IRRATIONAL;
    findings->method = search.answer != CP_Z3_QUERY_UNDECIDED ? CP_METHOD_Z3 : CP_METHOD_SEARCH;
    search_clear(&search);
}

void cp_findings_clear(CpFindings *findings)
{
    g_clear_pointer(&findings->best, cp_record_unref);
    g_clear_pointer(&findings->best_of_all, cp_guide_unref);
    arf_clear(findings->limit);
}

CpControl cp_control_sparing(const CpControl *control, double share, double seconds)
{
    CpControl earlier = control != NULL ? *control : (CpControl){0};
    const double left = (double)(earlier.deadline - g_get_monotonic_time());
    if (earlier.deadline != 0 && left > 0)
        earlier.deadline -= (gint64)MIN(left * share, seconds * G_USEC_PER_SEC);
    return earlier;
}
