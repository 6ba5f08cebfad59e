unit_tests += {'edit/question': [], 'edit/store': []}
unit_tests += {'edit/adopt': []}
unit_tests += {'edit/intervals': []}
unit_tests += {'edit/drawing': []}
unit_tests += {'edit/version-2': []}
