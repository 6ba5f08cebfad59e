core_sources += files('enclosure.c', 'matrix.c', 'shift.c', 'tally.c')
