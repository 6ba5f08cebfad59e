core_sources += files('choices.c', 'end-components.c', 'graph.c')
