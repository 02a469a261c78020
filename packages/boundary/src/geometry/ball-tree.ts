import { distance } from "./vectors.js";

interface Branch {
  /** The box that holds all its balls: the low corner, then the high one. */
  box: number[];
  from: number;
  to: number;
  children?: [Branch, Branch];
}

const LEAF_SIZE = 8;

/** A hierarchy of boxes over balls, for finding those near a point. */
export class BallTree {
  private readonly order: Int32Array;
  private readonly root: Branch;

  constructor(
    private readonly dimension: number,
    private readonly centres: Float64Array,
    private readonly radii: Float64Array,
  ) {
    this.order = new Int32Array(radii.length).map((_, i) => i);
    this.root = this.build(0, radii.length);
  }

  private build(from: number, to: number): Branch {
    const { dimension, centres, radii, order } = this;
    const box: number[] = new Array(2 * dimension).fill(0.5);
    let [axis, widest, cut] = [0, -1, 0];
    for (let c = 0; c < dimension; c++) {
      let low = Number.POSITIVE_INFINITY;
      let high = Number.NEGATIVE_INFINITY;
      let radius = 0;
      for (let i = from; i < to; i++) {
        low = Math.min(low, centres[order[i] * dimension + c]);
        high = Math.max(high, centres[order[i] * dimension + c]);
        radius = Math.max(radius, radii[order[i]]);
      }
      box[c] = low - radius;
      box[dimension + c] = high + radius;
      if (high - low > widest) [axis, widest, cut] = [c, high - low, (low + high) / 2];
    }
    if (to - from <= LEAF_SIZE) return { box, from, to, children: undefined };
    let middle = from;
    for (let i = from; i < to; i++) {
      const item = order[i];
      if (centres[item * dimension + axis] >= cut) continue;
      order[i] = order[middle];
      order[middle++] = item;
    }
    if (middle === from || middle === to) middle = (from + to) >> 1;
    return { box, from, to, children: [this.build(from, middle), this.build(middle, to)] };
  }

  private gap({ box }: Branch, points: Float64Array, index: number): number {
    const { dimension } = this;
    let sum = 0;
    for (let c = 0; c < dimension; c++) {
      const x = points[index * dimension + c];
      const gap = x < box[c] ? box[c] - x : x > box[dimension + c] ? x - box[dimension + c] : 0;
      sum += gap * gap;
    }
    return Math.sqrt(sum);
  }

  /** Calls `found` for each ball within `reach` of a point, with the distance to its centre. */
  visit(
    points: Float64Array,
    index: number,
    reach: number,
    found: (ball: number, distance: number) => void,
    branch = this.root,
  ): void {
    if (this.gap(branch, points, index) > reach) return;
    if (branch.children) {
      this.visit(points, index, reach, found, branch.children[0]);
      this.visit(points, index, reach, found, branch.children[1]);
      return;
    }
    for (let i = branch.from; i < branch.to; i++) {
      const ball = this.order[i];
      const apart = distance(this.dimension, points, index, this.centres, ball);
      if (apart <= reach + this.radii[ball]) found(ball, apart);
    }
  }

  /** The ball whose centre is nearest to a point. */
  nearest(points: Float64Array, index: number): { ball: number; distance: number } {
    const best = { ball: 0, distance: Number.POSITIVE_INFINITY };
    const search = ({ from, to, children }: Branch): void => {
      if (children) {
        const a = this.gap(children[0], points, index);
        const b = this.gap(children[1], points, index);
        if (Math.min(a, b) < best.distance) search(children[a <= b ? 0 : 1]);
        if (Math.max(a, b) < best.distance) search(children[a <= b ? 1 : 0]);
        return;
      }
      for (let i = from; i < to; i++) {
        const apart = distance(this.dimension, points, index, this.centres, this.order[i]);
        if (apart >= best.distance) continue;
        best.ball = this.order[i];
        best.distance = apart;
      }
    };
    search(this.root);
    return best;
  }
}
