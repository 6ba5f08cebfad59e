core_sources += files('cell.c', 'edges.c', 'list.c', 'matrix.c', 'rounding.c', 'settings.c', 'sheet.c', 'tidy.c')
