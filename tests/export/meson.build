unit_tests += {'export/escape': []}
