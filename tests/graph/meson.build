unit_tests += {'graph/searches': []}
