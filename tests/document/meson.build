unit_tests += {'document/cases': []}
