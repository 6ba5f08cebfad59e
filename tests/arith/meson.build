unit_tests += {'arith/float': [], 'arith/sparse': [], 'arith/tallies': []}
