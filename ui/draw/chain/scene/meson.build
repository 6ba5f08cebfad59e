draw_sources += files('arrows.c', 'axis.c', 'choose.c', 'columns.c', 'doubling.c', 'frame.c', 'labels.c', 'layout.c',
                      'legend.c', 'node.c', 'notes.c', 'paint.c', 'route.c', 'rows.c', 'scheme.c', 'stages.c',
                      'viewer.c')
