// Like exp and log, these use only +, -, * and /, so that a figure is the same on every machine.
import { ROUNDER } from './elementary.ts';

/** π / 2 in three parts; the first two have 33 bits, so their products with a count below 2^20 are exact. */
const RIGHT_ANGLE_HIGH = 1.5707963267341256;
const RIGHT_ANGLE_MIDDLE = 6.077100506303966e-11;
const RIGHT_ANGLE_LOW = 2.0222662487959506e-21;

/** Taylor's series, for |r| <= π / 4. */
function sineNearZero(r: number): number {
  const s = r * r;
  const rest = 1 / 39916800 - s * (1 / 6227020800 - s * (1 / 1307674368000 - s / 355687428096000));
  return r - r * s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * (1 / 362880 - s * rest))));
}

function cosineNearZero(r: number): number {
  const s = r * r;
  const rest = 1 / 3628800 - s * (1 / 479001600 - s * (1 / 87178291200 - s / 20922789888000));
  return 1 - s * (1 / 2 - s * (1 / 24 - s * (1 / 720 - s * (1 / 40320 - s * rest))));
}

function sineAhead(x: number, rightAngles: number): number {
  const k = x * (2 / Math.PI) + ROUNDER - ROUNDER;
  const r = x - k * RIGHT_ANGLE_HIGH - k * RIGHT_ANGLE_MIDDLE - k * RIGHT_ANGLE_LOW;
  const quadrant = (k + rightAngles) & 3;
  const size = quadrant & 1 ? cosineNearZero(r) : sineNearZero(r);
  return quadrant & 2 ? -size : size;
}

/** Good to the last bits for |x| up to a million; beyond that, to about the rounding of x itself. */
export function sin(x: number): number {
  return sineAhead(x, 0);
}

/** As accurate as `sin`. */
export function cos(x: number): number {
  return sineAhead(x, 1);
}

/** Gregory's series, for |t| <= 1/8. */
function arctangentNearZero(t: number): number {
  const s = t * t;
  const rest = 1 / 11 - s * (1 / 13 - s * (1 / 15 - s / 17));
  return t - t * s * (1 / 3 - s * (1 / 5 - s * (1 / 7 - s * (1 / 9 - s * rest))));
}

const ARCTANGENT_OF_QUARTERS = [0, 0.24497866312686414, 0.4636476090008061, 0.6435011087932844, Math.PI / 4];

/** For 0 <= t <= 1. */
function arctangent(t: number): number {
  const quarters = Math.round(4 * t);
  return ARCTANGENT_OF_QUARTERS[quarters] + arctangentNearZero((t - quarters / 4) / (1 + (t * quarters) / 4));
}

/** The angle of the finite point (x, y), above -π and up to π; 0 at the origin. */
export function atan2(y: number, x: number): number {
  if (y === 0 && x === 0) return 0;
  const across = Math.abs(x);
  const up = Math.abs(y);
  const acute = up <= across ? arctangent(up / across) : Math.PI / 2 - arctangent(across / up);
  const angle = x < 0 ? Math.PI - acute : acute;
  return y < 0 ? -angle : angle;
}
