unit_tests += {'exchange/generate/generators': []}
