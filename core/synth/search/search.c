#include "core/synth/search/search.h"

#include "core/base/parallel.h"
#include "core/synth/find/finder.h"
#include "core/synth/prove/frontier.h"
#include "core/synth/prove/z3-query.h"

#define N_WORKERS 4
#define FIRST_BUDGET 4000
#define LAST_BUDGET 160000
#define MAX_ALLOWANCE 1000000
#define MAX_TREE_BYTES (32 << 20)
#define MAX_OPENINGS 100000
#define LONGEST_FINDER_REST 12
/* About a second of work comes before Z3 is first asked. */
#define FIRST_Z3_WORK 3000000
#define MAX_LAST_QUESTIONS 6

typedef enum {
    JOB_FIND,
    JOB_PROVE,
    JOB_PROVE_PURE, /* in a randomised class: a thorough way to find its best pure member */
    JOB_ASK_Z3,
} JobKind;

typedef struct {
    JobKind kind;
    CpWorker worker;
    GPtrArray *openings;
    CpClosed closed;
    guint64 allowance;
} Job;

typedef struct {
    const CpProblem *problem;
    const CpSynthOptions *options;
    CpReport *report;
    CpFamily *whole; /* may be NULL */
    CpFrontier *frontier, *pure_frontier;
    gssize tree_bytes;
    CpClosed closed;
    CpRecord *best;
    guint round;
    guint64 work, next_widening_work;

    GRand *rand;
    gboolean is_best_new; /* the finder has not climbed from it */
    guint finder_rest, next_finder_round;

    CpZ3Query *z3_query; /* may be NULL */
    guint64 next_z3_work;
    guint n_last_questions; /* asked after the tree was finished */
    CpZ3QueryAnswer answer;
    arf_t answer_limit;

    Job jobs[N_WORKERS];
    int n_jobs, next_job;
} Search;

static void add_root(Search *search, guint n_intervals)
{
    const CpProblem *problem = search->problem;

    CpBranch *root = cp_branch_root(n_intervals, problem->randomised, &search->tree_bytes);
    cp_frontier_add(search->frontier, cp_opening_new(root, problem), FALSE);
    if (problem->randomised) {
        root = cp_branch_root(n_intervals, FALSE, &search->tree_bytes);
        cp_frontier_add(search->pure_frontier, cp_opening_new(root, problem), FALSE);
    }
}

static Job *add_job(Search *search, JobKind kind, guint64 budget)
{
    Job *job = &search->jobs[search->n_jobs++];
    *job = (Job){
        .kind = kind,
        .worker = {.problem = search->problem,
                   .best = search->best != NULL ? cp_record_ref(search->best) : NULL,
                   .budget = budget,
                   .on_record = cp_report_record,
                   .on_record_data = search->report},
        .openings = g_ptr_array_new(),
    };
    cp_closed_init(&job->closed, search->problem);
    return job;
}

static CpFrontier *frontier_of(const Search *search, JobKind kind)
{
    return kind == JOB_PROVE ? search->frontier : search->pure_frontier;
}

static guint64 round_budget(const Search *search)
{
    return search->round == 0 ? 1 : MIN((guint64)FIRST_BUDGET << MIN(search->round, 16), LAST_BUDGET);
}

/* Enough for a climb to get somewhere, however dear each of its steps. */
static guint64 finder_budget(const Search *search)
{
    const guint64 dear_step = cp_engine_work(search->problem, MIN(search->problem->n_intervals, 8));
    return MAX(2 * round_budget(search),
               MIN(4 * dear_step * MIN(search->round, 16), 16 * (guint64)LAST_BUDGET));
}

static void plan_round(Search *search)
{
    search->n_jobs = search->next_job = 0;
    if (search->z3_query != NULL &&
        (search->work >= search->next_z3_work || cp_frontier_size(search->frontier) == 0)) {
        add_job(search, JOB_ASK_Z3, 0);
        search->next_z3_work = 3 * search->work;
        search->n_last_questions += cp_frontier_size(search->frontier) == 0;
    }
    if (search->whole != NULL && search->round >= search->next_finder_round)
        add_job(search, JOB_FIND, finder_budget(search));
    for (guint turn = 0; turn < 2 * N_WORKERS && search->n_jobs < N_WORKERS; turn++) {
        const JobKind kind = turn % 2 == 0 ? JOB_PROVE : JOB_PROVE_PURE;
        if (cp_frontier_size(frontier_of(search, kind)) == 0 ||
            (kind == JOB_PROVE_PURE && search->round == 0))
            continue;
        Job *job = add_job(search, kind, round_budget(search));
        g_ptr_array_add(job->openings, cp_frontier_take(frontier_of(search, kind)));
        if (kind == JOB_PROVE && search->work >= search->next_widening_work) {
            job->allowance = MIN(search->work / 8 + 1, MAX_ALLOWANCE);
            search->next_widening_work =
                MIN(2 * search->work, search->work + 16 * (guint64)MAX_ALLOWANCE) + LAST_BUDGET;
        }
        /* Once the frontier is wide, a worker takes several families, in case the first are soon finished. */
        for (gsize more = MIN(cp_frontier_size(frontier_of(search, kind)) / (2 * N_WORKERS), 15); more > 0;
             more--)
            g_ptr_array_insert(job->openings, 0, cp_frontier_take(frontier_of(search, kind)));
    }
}

static void run_jobs(gpointer data)
{
    Search *search = data;
    for (int index; (index = g_atomic_int_add(&search->next_job, 1)) < search->n_jobs;) {
        Job *job = &search->jobs[index];
        if (job->kind == JOB_FIND)
            cp_find(&job->worker, search->whole, search->is_best_new, search->rand);
        else if (job->kind == JOB_ASK_Z3)
            search->answer = cp_z3_query_ask(search->answer_limit, search->z3_query, &job->worker);
        else
            cp_prove(job->openings, &job->closed, &job->worker, search->whole, job->allowance);
        cp_steering_clear(&job->worker.steering);
    }
}

/* The finder rests ever longer while it finds nothing, and wakes when the prover does. */
static void pace_finder(Search *search, JobKind kind, gboolean has_improved)
{
    if (kind == JOB_FIND) {
        search->finder_rest = has_improved ? 0 : MIN(search->finder_rest + 1, LONGEST_FINDER_REST);
        search->next_finder_round = search->round + 1 + search->finder_rest;
        search->is_best_new = has_improved;
    } else if (has_improved) {
        search->next_finder_round = search->round + 1;
        search->is_best_new = TRUE;
    }
}

static void merge_job(Search *search, Job *job)
{
    pace_finder(search, job->kind, cp_record_keep_better(&search->best, job->worker.best));
    search->work += job->worker.work + job->worker.steering.work;
    if (job->kind == JOB_PROVE && !job->closed.is_empty)
        cp_closed_add(&search->closed, search->problem, job->closed.limit, job->closed.has_doubt);
    CpFrontier *frontier = frontier_of(search, job->kind);
    const gboolean is_short =
        search->tree_bytes > MAX_TREE_BYTES || cp_frontier_size(frontier) > MAX_OPENINGS;
    for (guint i = 0; i < job->openings->len; i++)
        cp_frontier_add(frontier, job->openings->pdata[i], is_short);
    g_ptr_array_unref(job->openings);
    arf_clear(job->closed.limit);
    cp_worker_clear(&job->worker);
}

/* Any member will do until the first relaxation is solved. */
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

static void current_limit(arf_t limit, const Search *search)
{
    arf_set(limit, search->closed.limit);
    cp_frontier_cover(limit, search->frontier);
    if (search->answer == CP_Z3_QUERY_NONE_BETTER &&
        cp_problem_prefers(search->problem, limit, search->answer_limit))
        arf_set(limit, search->answer_limit);
}

static gboolean is_finished(const Search *search)
{
    if (cp_record_is_witness(search->best) || search->answer != CP_Z3_QUERY_UNDECIDED)
        return TRUE;
    /* What the tree leaves in doubt is still worth a few questions to Z3. */
    return cp_frontier_size(search->frontier) == 0 &&
           (!search->closed.has_doubt || search->z3_query == NULL ||
            search->n_last_questions >= MAX_LAST_QUESTIONS);
}

void cp_search(CpFindings *findings, const CpProblem *problem, const CpSynthOptions *options,
               CpReport *report)
{
    Search search = {
        .problem = problem,
        .options = options,
        .report = report,
        .whole = cp_family_of_class(problem, problem->n_intervals),
        .frontier = cp_frontier_new(problem),
        .pure_frontier = cp_frontier_new(problem),
        .rand = g_rand_new_with_seed(options->seed),
        .next_finder_round = 1,
        .z3_query = cp_z3_query_new(problem),
        .next_z3_work = FIRST_Z3_WORK,
    };
    arf_init(search.answer_limit);
    cp_closed_init(&search.closed, problem);
    for (guint count = problem->n_intervals; count >= cp_problem_fewest_intervals(problem); count--)
        add_root(&search, count);

    start_with_any(&search);
    *findings = (CpFindings){0};
    arf_init(findings->limit);
    for (;; search.round++) {
        current_limit(findings->limit, &search);
        cp_report_limit(report, findings->limit);
        findings->is_finished = is_finished(&search);
        if (findings->is_finished || cp_control_stopped(problem->control))
            break;
        plan_round(&search);
        cp_run_both(run_jobs, &search, &search, search.n_jobs > 1 && !search.options->one_thread);
        for (int i = 0; i < search.n_jobs; i++)
            merge_job(&search, &search.jobs[i]);
    }
    findings->best = search.best;
    findings->is_empty = findings->is_finished && search.best == NULL && search.closed.is_empty;
    findings->has_doubt = search.closed.has_doubt && search.answer == CP_Z3_QUERY_UNDECIDED;
    findings->has_irrational_witness = search.answer == CP_Z3_QUERY_IRRATIONAL;
    findings->method = search.answer != CP_Z3_QUERY_UNDECIDED ? CP_METHOD_Z3 : CP_METHOD_SEARCH;

    cp_frontier_free(search.frontier);
    cp_frontier_free(search.pure_frontier);
    g_clear_pointer(&search.whole, cp_family_free);
    g_rand_free(search.rand);
    g_clear_pointer(&search.z3_query, cp_z3_query_free);
    arf_clear(search.answer_limit);
    arf_clear(search.closed.limit);
}

void cp_findings_clear(CpFindings *findings)
{
    g_clear_pointer(&findings->best, cp_record_unref);
    arf_clear(findings->limit);
}
