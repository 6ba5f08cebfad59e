unit_tests += {'exchange/prism/reading': []}
unit_tests += {'exchange/prism/meaning': []}
