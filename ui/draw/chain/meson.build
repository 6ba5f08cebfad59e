draw_sources += files('arrows.c', 'axis.c', 'choose.c', 'columns.c', 'diagram.c', 'doubling.c', 'explain.c',
                      'frame.c', 'labels.c', 'landmarks.c', 'layout.c', 'legend.c', 'lesson.c', 'notes.c', 'paint.c',
                      'rows.c', 'settings.c', 'stages.c', 'viewer.c', 'words.c')
subdir('figure')
