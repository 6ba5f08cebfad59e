unit_tests += {'session/job': [ui], 'session/session': [ui]}
