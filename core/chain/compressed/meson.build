core_sources += files('amounts.c', 'chain.c', 'compressed.c', 'merged.c', 'plain.c', 'retained.c', 'tables.c')
