unit_tests += {'base/decimal': [], 'base/value': []}
unit_tests += {'base/parallel': []}
