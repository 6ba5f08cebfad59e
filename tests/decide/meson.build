unit_tests += {'decide/verify': [], 'decide/z3': []}
