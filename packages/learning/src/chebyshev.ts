import { cos } from '@tailgrid/numerics';

/** A sum of Chebyshev polynomials, stretched over an interval. Outside it, the sum soon means nothing. */
export interface ChebyshevSeries {
  readonly low: number;
  readonly high: number;
  /** Lowest degree first. */
  readonly coefficients: number[];
}

/** The polynomial that meets `f` at the roots of the Chebyshev polynomial of the next degree. */
export function chebyshevInterpolant(
  f: (x: number) => number,
  { low, high, degree }: { readonly low: number; readonly high: number; readonly degree: number },
): ChebyshevSeries {
  const nodes = degree + 1;
  const coefficients = new Array<number>(nodes).fill(0);
  for (let node = 0; node < nodes; node++) {
    const t = cos((Math.PI * (node + 0.5)) / nodes);
    const value = f((low + high) / 2 + (t * (high - low)) / 2);
    let [before, polynomial] = [t, 1];
    for (let k = 0; k < nodes; k++) {
      coefficients[k] += ((k === 0 ? 1 : 2) * value * polynomial) / nodes;
      [before, polynomial] = [polynomial, 2 * t * polynomial - before];
    }
  }
  return { low, high, coefficients };
}

/** By Clenshaw's recurrence. */
export function chebyshevValue({ low, high, coefficients }: ChebyshevSeries, x: number): number {
  const t = (2 * x - low - high) / (high - low);
  let next = 0;
  let afterNext = 0;
  for (let k = coefficients.length - 1; k > 0; k--) {
    const here = coefficients[k] + 2 * t * next - afterNext;
    afterNext = next;
    next = here;
  }
  return coefficients[0] + t * next - afterNext;
}
