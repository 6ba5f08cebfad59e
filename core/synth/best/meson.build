core_sources += files('bans.c', 'best.c', 'why.c')
