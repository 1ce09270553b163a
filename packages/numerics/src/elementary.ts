// The language leaves the last bits of Math.exp, Math.log and ** to each engine. These use only +, -, * and /,
// which IEEE 754 fixes, so that a figure is the same on every machine. Whatever reaches a result must use them.

/** ln 2 in two parts; the first ends in enough zero bits that its product with an exponent is exact. */
export const LN2_HIGH = 0.6931471803691238;
export const LN2_LOW = 1.9082149292705877e-10;

/** Adding this and taking it away again rounds to the nearest integer. */
export const ROUNDER = 6755399441055744;

/** Beyond these, exp is 0 or infinite. */
export const EXP_LOWEST = -746;
export const EXP_HIGHEST = 710;

/** Taylor's coefficients of (exp(r) - 1) / r, highest power first: enough for |r| <= ln 2 / 2. */
export const EXPM1_SERIES: readonly number[] = Array.from({ length: 13 }, (_, i) => 1 / factorial(13 - i));

/** 2^(i - 1023) at index i, from 1 to 2046. */
export const POWERS_OF_TWO: Float64Array = new Float64Array(
  BigUint64Array.from({ length: 2047 }, (_, i) => BigInt(i) << 52n).buffer,
);

function factorial(n: number): number {
  return n <= 1 ? 1 : n * factorial(n - 1);
}

function expm1NearZero(r: number): number {
  let sum = EXPM1_SERIES[0];
  for (let i = 1; i < EXPM1_SERIES.length; i++) sum = sum * r + EXPM1_SERIES[i];
  return sum * r;
}

export function exp(x: number): number {
  const bounded = Math.min(Math.max(x, EXP_LOWEST), EXP_HIGHEST);
  const k = bounded * Math.LOG2E + ROUNDER - ROUNDER;
  const r = bounded - k * LN2_HIGH - k * LN2_LOW;
  // 2^k in two halves, so that overflow and underflow come out of the multiplications.
  const half = k * 0.5 + ROUNDER - ROUNDER;
  return (expm1NearZero(r) + 1) * POWERS_OF_TWO[half + 1023] * POWERS_OF_TWO[k - half + 1023];
}

/** exp(x) - 1, without losing digits near 0. */
export function expm1(x: number): number {
  return Math.abs(x) < Math.LN2 / 2 ? expm1NearZero(x) : exp(x) - 1;
}

const bits = new DataView(new ArrayBuffer(8));
const SMALLEST_NORMAL = POWERS_OF_TWO[1];

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x === Infinity ? x : Number.NaN;
  const lift = x < SMALLEST_NORMAL ? 54 : 0;
  bits.setFloat64(0, x * POWERS_OF_TWO[lift + 1023]);
  const high = bits.getUint32(0);
  bits.setUint32(0, (high & 0xfffff) | 0x3ff00000);
  const halved = bits.getFloat64(0) > Math.SQRT2;
  const k = (high >>> 20) - 1023 - lift + (halved ? 1 : 0);
  // log(1 + f) = 2 atanh(s) = f - s (f - rest), which keeps the leading term exact.
  const f = bits.getFloat64(0) * (halved ? 0.5 : 1) - 1;
  const s = f / (2 + f);
  let rest = 0;
  for (let n = 23; n >= 3; n -= 2) rest = (rest + 2 / n) * (s * s);
  return k * LN2_HIGH + (f - (s * (f - rest) - k * LN2_LOW));
}

/** log(1 + x), without losing digits near 0 (Goldberg 1991, theorem 4). */
export function log1p(x: number): number {
  const sum = 1 + x;
  return sum === 1 || sum === Infinity ? x : log(sum) * (x / (sum - 1));
}

/** `base` to a whole power of 0 or more. */
export function wholePower(base: number, exponent: number): number {
  let product = 1;
  for (let i = 0; i < exponent; i++) product *= base;
  return product;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
