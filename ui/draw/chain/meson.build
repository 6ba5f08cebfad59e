draw_sources += files('arrows.c', 'diagram.c', 'explain.c', 'frame.c', 'labels.c', 'layout.c', 'legend.c', 'notes.c',
                      'paint.c', 'picture.c', 'rows.c', 'settings.c', 'tikz.c', 'viewer.c', 'words.c')
