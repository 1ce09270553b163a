// Complex numbers, for characteristic functions. Import as a whole: `import * as C from '@tailgrid/numerics/complex'`.
import { exp as realExp, expm1 as realExpm1, log as realLog, log1p as realLog1p } from '../elementary.ts';
import { atan2, cos, sin } from '../trigonometry.ts';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function subtract(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function divide(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / square, im: (a.im * b.re - a.re * b.im) / square };
}

/** Times a real number. */
export function scale(z: Complex, factor: number): Complex {
  return { re: z.re * factor, im: z.im * factor };
}

/** Plus a real number. */
export function shift(z: Complex, term: number): Complex {
  return { re: z.re + term, im: z.im };
}

export function abs(z: Complex): number {
  return Math.sqrt(z.re * z.re + z.im * z.im);
}

/** The root whose real part is not negative. */
export function sqrt(z: Complex): Complex {
  const larger = Math.sqrt((abs(z) + Math.abs(z.re)) / 2);
  const smaller = larger === 0 ? 0 : z.im / (2 * larger);
  return z.re >= 0 ? { re: larger, im: smaller } : { re: Math.abs(smaller), im: z.im < 0 ? -larger : larger };
}

export function exp(z: Complex): Complex {
  const size = realExp(z.re);
  return { re: size * cos(z.im), im: size * sin(z.im) };
}

/** exp(z) - 1, without losing digits near 0. */
export function expm1(z: Complex): Complex {
  const growth = realExpm1(z.re);
  const halfSine = sin(z.im / 2);
  const versine = 2 * halfSine * halfSine;
  return { re: growth * (1 - versine) - versine, im: (growth + 1) * sin(z.im) };
}

/** The principal value: its imaginary part is above -π and up to π. */
export function log(z: Complex): Complex {
  return { re: realLog(z.re * z.re + z.im * z.im) / 2, im: atan2(z.im, z.re) };
}

/** log(1 + z), without losing digits near 0. */
export function log1p(z: Complex): Complex {
  return { re: realLog1p(z.re * (2 + z.re) + z.im * z.im) / 2, im: atan2(z.im, 1 + z.re) };
}
