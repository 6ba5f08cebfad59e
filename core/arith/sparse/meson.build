core_sources += files('iterate.c', 'krylov.c', 'sparse.c')
