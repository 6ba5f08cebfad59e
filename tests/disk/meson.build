unit_tests += {'disk/save': [], 'disk/mishaps': []}
