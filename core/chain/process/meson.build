core_sources += files('kernel.c', 'process.c', 'reduce.c', 'stretches.c')
