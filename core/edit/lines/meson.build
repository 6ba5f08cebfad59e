core_sources += files('asking.c', 'constant.c', 'named-question.c', 'question.c', 'retype.c', 'reward.c',
  'setting.c', 'shift.c', 'spelling.c')
