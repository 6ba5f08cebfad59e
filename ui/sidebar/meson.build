ui_sources += files('answers.c', 'constants.c', 'description.c', 'details.c', 'faults.c', 'play.c', 'question-form.c',
  'question-list.c', 'question.c', 'result.c', 'rewards.c', 'sidebar.c', 'strategies.c')
