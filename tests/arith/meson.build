unit_tests += {'arith/float': [], 'arith/sparse': []}
