core_sources += files('finish.c', 'hamilton.c', 'queue.c', 'sqrt-sum.c')
