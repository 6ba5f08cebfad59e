unit_tests += {'exchange/export/checkers': []}
unit_tests += {'exchange/export/tables': []}
unit_tests += {'exchange/export/questions': []}
