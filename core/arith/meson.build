core_sources += files('arith.c', 'ball.c', 'boolean.c', 'fixed.c', 'float.c', 'iterate.c', 'krylov.c', 'matrix.c', 'rational.c', 'sparse.c')
