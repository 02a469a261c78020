/* Zero-padded complex convolution of an n x n grid with FFTW, one thread. Prints the best time in milliseconds. */
#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return 1e3 * t.tv_sec + 1e-6 * t.tv_nsec;
}

int main(int argc, char **argv) {
  size_t n = atoi(argv[1]), m = 2 * n;
  fftw_complex *x = fftw_alloc_complex(n * n), *y = fftw_alloc_complex(n * n);
  fftw_complex *work = fftw_alloc_complex(m * m), *symbol = fftw_alloc_complex(m * m);
  fftw_plan forward = fftw_plan_dft_2d(m, m, work, work, FFTW_FORWARD, FFTW_MEASURE);
  fftw_plan inverse = fftw_plan_dft_2d(m, m, work, work, FFTW_BACKWARD, FFTW_MEASURE);
  for (size_t i = 0; i < n * n; i++) x[i] = sin(i) + I * cos(i);
  for (size_t i = 0; i < m * m; i++) symbol[i] = cos(i) + I * sin(i);
  double best = 1e300;
  for (double end = now() + 1000; now() < end;) {
    double start = now();
    for (size_t i = 0; i < n; i++) {
      memcpy(work + i * m, x + i * n, n * sizeof *x);
      memset(work + i * m + n, 0, n * sizeof *x);
    }
    memset(work + n * m, 0, n * m * sizeof *x);
    fftw_execute(forward);
    for (size_t i = 0; i < m * m; i++) work[i] *= symbol[i];
    fftw_execute(inverse);
    for (size_t i = 0; i < n; i++) memcpy(y + i * n, work + i * m, n * sizeof *x);
    best = fmin(best, now() - start);
  }
  printf("%g\n", best);
  return 0;
}
