unit_tests += {'draw/picture-file': [draw]}
