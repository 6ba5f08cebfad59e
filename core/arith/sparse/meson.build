core_sources += files('coarse.c', 'iterate.c', 'krylov.c', 'reach.c', 'sparse.c')
