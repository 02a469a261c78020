/* The direct sums of charges in 3D as a C programmer would write them, for the compiler to vectorise.
   Usage: pair_sums COUNT. Prints the best times in milliseconds. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static int n;
static double *x, *y, *z, *q_re, *q_im, *u_re, *u_im;

static void laplace(void) {
  for (int i = 0; i < n; i++) {
    double sum = 0;
    for (int j = 0; j < n; j++) {
      double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
      double square = dx * dx + dy * dy + dz * dz;
      sum += square > 0 ? q_re[j] / sqrt(square) : 0;
    }
    u_re[i] = sum / (4 * M_PI);
  }
}

static void helmholtz(void) {
  const double k = 4;
  for (int i = 0; i < n; i++) {
    double re = 0, im = 0;
    for (int j = 0; j < n; j++) {
      double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
      double r = sqrt(dx * dx + dy * dy + dz * dz);
      double inverse = (r > 0) / (r + 1e-300);
      /* A sine and a cosine of one angle are merged into sincos, which gcc does not vectorise. */
      double c = inverse * cos(k * r), s = inverse * cos(k * r - M_PI_2);
      re += q_re[j] * c - q_im[j] * s;
      im += q_re[j] * s + q_im[j] * c;
    }
    u_re[i] = re / (4 * M_PI);
    u_im[i] = im / (4 * M_PI);
  }
}

static double best(void (*sum)(void)) {
  double least = 1e300;
  for (int run = 0; run < 5; run++) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    sum();
    clock_gettime(CLOCK_MONOTONIC, &end);
    least = fmin(least, 1e3 * (end.tv_sec - start.tv_sec) + 1e-6 * (end.tv_nsec - start.tv_nsec));
  }
  return least;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  n = atoi(argv[1]);
  double **arrays[] = {&x, &y, &z, &q_re, &q_im, &u_re, &u_im};
  for (int a = 0; a < 7; a++) {
    *arrays[a] = aligned_alloc(64, 64 * (n / 8 + 1));
    for (int i = 0; i < n; i++) (*arrays[a])[i] = 2 * drand48() - 1;
  }
  double first = best(laplace), second = best(helmholtz);
  printf("{\"laplace\": %g, \"helmholtz\": %g, \"sample\": %g}\n", first, second, u_re[0] + u_im[0]);
}
