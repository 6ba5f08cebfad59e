core_sources += files('chain-dot.c', 'checker.c', 'dot.c', 'drn.c', 'mealy-dot.c', 'moves.c', 'prism.c', 'size.c', 'table.c')
