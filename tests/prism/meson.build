unit_tests += {'prism/reading': []}
