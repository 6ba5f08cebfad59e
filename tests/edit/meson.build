unit_tests += {'edit/question': [], 'edit/store': []}
