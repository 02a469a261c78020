import type { ComplexArray } from "@trapezia/core";
import { hasSimd, Workspace } from "@trapezia/parallel";

/** Work arrays, in WebAssembly memory where there is one, so that the convolution reads them without copying. */
export class WorkArrays {
  private readonly space = hasSimd() ? new Workspace() : undefined;

  constructor(private readonly length: number) {}

  readonly real = (): Float64Array => this.space?.float64(this.length) ?? new Float64Array(this.length);

  complex(values?: ComplexArray): ComplexArray {
    const array = { re: this.real(), im: this.real() };
    return values ? copyInto(array, values) : array;
  }

  dispose(): void {
    this.space?.dispose();
  }
}

export function copyInto(target: ComplexArray, { re, im }: ComplexArray): ComplexArray {
  target.re.set(re);
  target.im.set(im);
  return target;
}
