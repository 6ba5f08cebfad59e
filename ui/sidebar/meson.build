ui_sources += files('constants.c', 'description.c', 'details.c', 'faults.c', 'question.c',
                    'result.c', 'sidebar.c', 'strategies.c')
