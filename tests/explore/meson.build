unit_tests += {'explore/mealy': []}
