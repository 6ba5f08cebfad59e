draw_sources += files('arrows.c', 'diagram.c', 'frame.c', 'layout.c', 'paint.c', 'picture.c', 'tikz.c',
                      'viewer.c', 'words.c')
