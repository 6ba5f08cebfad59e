unit_tests += {'prism/reading': []}
unit_tests += {'prism/meaning': []}
