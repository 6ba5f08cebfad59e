unit_tests += {'export/escape': []}
unit_tests += {'export/checkers': []}
unit_tests += {'export/tables': []}
