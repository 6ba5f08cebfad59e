ui_sources += files('blank.c', 'constants.c', 'description.c', 'details.c', 'faults.c', 'picker.c', 'question.c',
                    'result.c', 'sidebar.c')
ui_sources += files('strategies.c')
