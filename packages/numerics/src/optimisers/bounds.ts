/** One limit for each parameter, which may be infinite. Equal limits hold a parameter fixed. */
export interface Bounds {
  readonly lower?: readonly number[];
  readonly upper?: readonly number[];
}

export function lowerOf({ lower }: Bounds, index: number): number {
  return lower?.[index] ?? -Infinity;
}

export function upperOf({ upper }: Bounds, index: number): number {
  return upper?.[index] ?? Infinity;
}

/** The nearest point within the bounds. */
export function confined(point: readonly number[], bounds: Bounds): number[] {
  return point.map((value, i) => Math.min(Math.max(value, lowerOf(bounds, i)), upperOf(bounds, i)));
}
