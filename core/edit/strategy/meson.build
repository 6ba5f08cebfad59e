core_sources += files('adopt.c', 'intervals.c', 'store.c', 'strategies.c', 'strategy-table.c',
                      'table-choice.c', 'table-fill.c', 'table-write.c')
