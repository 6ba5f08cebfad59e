core_sources += files('amounts.c', 'chain.c', 'compressed.c', 'plain.c', 'retained.c', 'tables.c')
