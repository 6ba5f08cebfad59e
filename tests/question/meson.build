unit_tests += {'question/polynomial': []}
