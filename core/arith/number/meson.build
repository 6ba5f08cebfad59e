core_sources += files('arith.c', 'ball.c', 'boolean.c', 'fixed.c', 'float.c', 'rational.c')
