core_sources += files('arith.c', 'ball.c', 'boolean.c', 'fixed-avx2.c', 'fixed-ifma.c', 'fixed.c',
                      'float-product.c', 'float.c', 'rational.c')
