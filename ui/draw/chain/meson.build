draw_sources += files('diagram.c', 'explain.c', 'landmarks.c', 'lesson.c', 'settings.c', 'words.c')
subdir('scene')
subdir('figure')
