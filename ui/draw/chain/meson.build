draw_sources += files('amounts.c', 'diagram.c', 'explain.c', 'landmarks.c', 'lesson.c', 'overview.c', 'run.c',
                      'settings.c', 'survey.c', 'words.c')
subdir('scene')
subdir('figure')
