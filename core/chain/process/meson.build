core_sources += files('earnings.c', 'kernel.c', 'moves.c', 'process.c', 'reduce.c', 'sinks.c', 'stretches.c')
