import { range } from '../columns.ts';

const LEAF_SIZE = 8;

/** For each point, the nearest other one by Euclidean distance, from a k-d tree. `axes` holds a list for each axis. */
export function nearestOthers(axes: readonly (readonly number[])[]): Int32Array {
  const order = Int32Array.from(range(axes[0].length));
  const cuts = new Float64Array(order.length);
  const build = (first: number, end: number, depth: number): void => {
    if (end - first <= LEAF_SIZE) return;
    const [axis, middle] = [axes[depth % axes.length], (first + end) >>> 1];
    order.subarray(first, end).sort((a, b) => axis[a] - axis[b] || a - b);
    cuts[middle] = axis[order[middle]];
    build(first, middle, depth + 1);
    build(middle, end, depth + 1);
  };
  build(0, order.length, 0);

  const nearest = new Int32Array(order.length);
  let least = 0;
  const scan = (point: number, first: number, end: number): void => {
    for (let i = first; i < end; i++) {
      const other = order[i];
      let distance = 0;
      for (const axis of axes) distance += (axis[other] - axis[point]) * (axis[other] - axis[point]);
      if (distance >= least || other === point) continue;
      least = distance;
      nearest[point] = other;
    }
  };
  const search = (point: number, first: number, end: number, depth: number): void => {
    if (end - first <= LEAF_SIZE) {
      scan(point, first, end);
      return;
    }
    const middle = (first + end) >>> 1;
    const gap = axes[depth % axes.length][point] - cuts[middle];
    search(point, gap < 0 ? first : middle, gap < 0 ? middle : end, depth + 1);
    if (gap * gap < least) search(point, gap < 0 ? middle : first, gap < 0 ? end : middle, depth + 1);
  };
  for (const point of order) {
    least = Number.POSITIVE_INFINITY;
    search(point, 0, order.length, 0);
  }
  return nearest;
}
