unit_tests += {'chain/far-bounds': [], 'chain/oracle': []}
unit_tests += {'chain/evaluate': [], 'chain/unbounded': [], 'chain/compressed': [], 'chain/rewards': []}
unit_tests += {'chain/measures': []}
unit_tests += {'chain/forgetting': []}
unit_tests += {'chain/shortcuts': []}
