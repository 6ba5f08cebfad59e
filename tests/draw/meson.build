unit_tests += {'draw/picture-file': [draw]}
unit_tests += {'draw/chain': [draw]}
unit_tests += {'draw/model-scene': [draw]}
