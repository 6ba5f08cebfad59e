unit_tests += {'session/job': [ui], 'session/session': [ui]}
unit_tests += {'session/random-edits': [ui, declare_dependency(sources: files('random-edit.c'))]}
