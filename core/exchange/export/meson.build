core_sources += files('bound.c', 'caveats.c', 'chain-dot.c', 'dot.c', 'drn.c', 'mealy-dot.c', 'plan.c',
                      'prism-terms.c', 'prism.c', 'properties.c', 'size.c', 'table.c', 'transitions.c')
