unit_tests += {'model/model': [], 'model/model-2': [], 'model/step': []}
