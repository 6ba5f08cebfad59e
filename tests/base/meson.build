unit_tests += {'base/decimal': [], 'base/value': []}
