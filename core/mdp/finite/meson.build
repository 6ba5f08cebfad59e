core_sources += files('averages.c', 'bellman.c', 'component.c', 'finite.c', 'iteration-exact.c',
                      'iteration-fast.c', 'iteration-krylov.c', 'iteration-precise.c', 'iteration.c',
                      'pattern.c', 'region.c', 'single.c',
                      'solution.c', 'solve.c', 'totals.c', 'traps.c', 'unichain.c')
