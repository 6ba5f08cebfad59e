unit_tests += {'text/escape': [], 'text/numbers': []}
