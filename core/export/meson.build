core_sources += files('mealy-dot.c')
core_sources += files('escape.c')
core_sources += files('checker.c', 'drn.c', 'moves.c', 'prism.c', 'size.c', 'table.c')
core_sources += files('dot.c')
