unit_tests += {'generate/generators': []}
