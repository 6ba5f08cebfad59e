/* counterpoint-z3 LOGIC PARENT < SCRIPT
 *
 * Z3 in a process of its own, which its parent can end at any moment. It prints "sat", "unsat" or why
 * neither; then "NAME LOWER UPPER" for each variable of a solution; then "end". */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <z3.h>

enum {
    DIGITS = 60
};

static void confine(pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(1);
    /* Ctrl-C reaches the whole process group, and it is the parent's to handle. */
    signal(SIGINT, SIG_IGN);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) /* whose shadow memory counts too */
    const rlim_t memory = (rlim_t)900 << 20;
    setrlimit(RLIMIT_AS, &(struct rlimit){memory, memory});
#endif
}

static void finish(void)
{
    puts("end");
    fflush(stdout);
    _exit(0);
}

static void give_up(Z3_context context, Z3_error_code code)
{
    const char *message = Z3_get_error_msg(context, code);
    printf("%.*s\n", (int)strcspn(message, "\n"), message);
    finish();
}

static void print_solution(Z3_context context, Z3_model model)
{
    Z3_model_inc_ref(context, model);
    for (unsigned i = 0; i < Z3_model_get_num_consts(context, model); i++) {
        Z3_func_decl variable = Z3_model_get_const_decl(context, model, i);
        Z3_ast value = Z3_model_get_const_interp(context, model, variable);
        const bool is_algebraic = value != NULL && Z3_is_algebraic_number(context, value);
        if (!is_algebraic && (value == NULL || !Z3_is_numeral_ast(context, value)))
            continue;
        printf("%s", Z3_get_symbol_string(context, Z3_get_decl_name(context, variable)));
        Z3_ast lower = is_algebraic ? Z3_get_algebraic_number_lower(context, value, DIGITS) : value;
        printf(" %s", Z3_get_numeral_string(context, lower));
        Z3_ast upper = is_algebraic ? Z3_get_algebraic_number_upper(context, value, DIGITS) : value;
        printf(" %s\n", Z3_get_numeral_string(context, upper));
    }
}

int main(int argc, char **argv)
{
    char *script = NULL;
    size_t capacity = 0;
    if (argc != 3 || getdelim(&script, &capacity, '\0', stdin) < 0) {
        fputs("counterpoint-z3 is started by Counterpoint, and is of no use alone\n", stderr);
        _exit(2);
    }
    confine((pid_t)strtol(argv[2], NULL, 10));
    Z3_context context = Z3_mk_context(Z3_mk_config());
    Z3_set_error_handler(context, give_up);
    Z3_solver solver;
    if (strcmp(argv[1], "QF_NRA") == 0) {
        Z3_tactic tactic = Z3_mk_tactic(context, "qfnra-nlsat");
        Z3_tactic_inc_ref(context, tactic);
        solver = Z3_mk_solver_from_tactic(context, tactic);
    } else {
        solver = Z3_mk_solver_for_logic(context, Z3_mk_string_symbol(context, argv[1]));
    }
    Z3_solver_inc_ref(context, solver);
    Z3_params parameters = Z3_mk_params(context);
    Z3_params_inc_ref(context, parameters);
    Z3_params_set_bool(context, parameters, Z3_mk_string_symbol(context, "ctrl_c"), false);
    Z3_solver_set_params(context, solver, parameters);
    Z3_solver_from_string(context, solver, script);

    const Z3_lbool answer = Z3_solver_check(context, solver);
    puts(answer == Z3_L_TRUE    ? "sat"
         : answer == Z3_L_FALSE ? "unsat"
                                : Z3_solver_get_reason_unknown(context, solver));
    if (answer == Z3_L_TRUE)
        print_solution(context, Z3_solver_get_model(context, solver));
    finish();
}
