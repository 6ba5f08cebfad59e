unit_tests += {'exchange/generate/generators': [], 'exchange/generate/sheets': []}
