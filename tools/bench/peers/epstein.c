// Times one value of epsteinlib's Epstein zeta function, and prints [milliseconds, re, im].
// Arguments: s, the dimension, then the lattice vectors, the shift and the phase.
// It needs libepstein on LIBRARY_PATH and LD_LIBRARY_PATH.
#include <complex.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

double complex epsteinZeta(double s, unsigned dimension, const double *columns, const double *shift,
                           const double *phase);

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return 1e3 * t.tv_sec + 1e-6 * t.tv_nsec;
}

int main(int argc, char **argv) {
  int d = argc > 2 ? atoi(argv[2]) : 0;
  if (d < 1 || d > 4 || argc != 3 + d * (d + 2)) return 2;
  double s = atof(argv[1]), columns[16], shift[4], phase[4], least = 1e300;
  for (int i = 0; i < d; i++) {
    for (int j = 0; j < d; j++) columns[j * d + i] = atof(argv[3 + i * d + j]);
    shift[i] = atof(argv[3 + d * d + i]);
    phase[i] = atof(argv[3 + d * d + d + i]);
  }
  double complex value = 0;
  for (double end = now() + 500; now() < end;) {
    double start = now();
    value = epsteinZeta(s, d, columns, shift, phase);
    double time = now() - start;
    if (time < least) least = time;
  }
  printf("[%g, %.17g, %.17g]\n", least, creal(value), cimag(value));
}
