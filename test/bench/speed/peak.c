/* Prints the additions and multiplications a CPU-second of one core, none fused, on vectors of DOUBLES. */
#include <stdio.h>
#include <time.h>

typedef double vector __attribute__((vector_size(8 * DOUBLES)));

/* Fourteen independent chains fill every pipe, and with their two operands take all sixteen registers of AVX2. */
#define CHAINS(EACH) EACH(0) EACH(1) EACH(2) EACH(3) EACH(4) EACH(5) EACH(6)
#define DECLARE(i) vector sum##i = one * i, product##i = one * (i + 2);
#define STEP(i) sum##i += term, product##i *= factor;
#define GATHER(i) total += sum##i + product##i;

int main(void) {
  static volatile double unknown = 1;
  const long steps = 20000000;
  const vector one = (vector){0} + unknown, term = one * 1e-9, factor = one + term;
  vector total = one;
  CHAINS(DECLARE)
  const clock_t began = clock();
  for (long step = 0; step < steps; step++) {
    CHAINS(STEP)
  }
  const double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
  CHAINS(GATHER)
  double check = 0;
  for (int lane = 0; lane < DOUBLES; lane++) check += total[lane];
  printf("%g\n", 14.0 * DOUBLES * steps / seconds);
  return !(check > 0);
}
