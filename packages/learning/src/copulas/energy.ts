import type { Pairs } from './scores.ts';

/** The gap between points a distance d apart is r - detail / r, where r² = d² + softening. With both 0 it is d. */
export interface Gap {
  readonly detail: number;
  readonly softening: number;
}

/**
 * 2 E gap(U, V) - E gap(U, U'), and its slopes in the `moving` points U: the energy distance (Székely and Rizzo 2013)
 * but for its term in the `fixed` points alone. A point's gap to itself is left out, which makes it unbiased.
 *
 * The plain distance hardly feels a thin ridge. The term in `detail` adds the maximum mean discrepancy of an inverse
 * multiquadric kernel, which does, and which is also least where the two laws are the same.
 */
export function energy(moving: Pairs, fixed: Pairs, { detail, softening }: Gap): { value: number; slopes: Pairs } {
  const count = moving[0].length;
  const [u, v] = moving.map((coordinates, axis) => joined(fixed[axis], coordinates));
  const [slopesU, slopesV] = [new Float64Array(u.length), new Float64Array(u.length)];
  const first = fixed[0].length;
  const attraction = 2 / (count * first);
  const repulsion = -2 / (count * (count - 1));
  let value = 0;
  for (let i = first; i < u.length; i++) {
    let slopeU = 0;
    let slopeV = 0;
    for (let j = 0; j < i; j++) {
      const weight = j < first ? attraction : repulsion;
      const du = u[i] - u[j];
      const dv = v[i] - v[j];
      const r = Math.sqrt(du * du + dv * dv + softening);
      const inverse = 1 / r;
      const force = weight * inverse * (1 + detail * inverse * inverse);
      value += weight * (r - detail * inverse);
      slopeU += force * du;
      slopeV += force * dv;
      slopesU[j] -= force * du;
      slopesV[j] -= force * dv;
    }
    slopesU[i] = slopeU;
    slopesV[i] = slopeV;
  }
  return { value, slopes: [slopesU.subarray(first), slopesV.subarray(first)] };
}

function joined(head: Float64Array, tail: Float64Array): Float64Array {
  const whole = new Float64Array(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}
