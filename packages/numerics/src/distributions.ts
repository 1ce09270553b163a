import { exp, log, log1p } from './elementary.ts';
import { bisect } from './roots.ts';

/** By Stirling's series, after lifting x to where it has converged. */
export function logGamma(x: number): number {
  let product = 1;
  let lifted = x;
  while (lifted < 15) product *= lifted++;
  const w = 1 / (lifted * lifted);
  const series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / lifted;
  return (lifted - 0.5) * log(lifted) - lifted + log(2 * Math.PI) / 2 + series - log(product);
}

/** The regularised incomplete beta function, by its continued fraction (DLMF 8.17.22). */
export function betaCdf(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  if (x > (a + 1) / (a + b + 2)) return 1 - betaTail(1 - x, b, a);
  return betaTail(x, a, b);
}

function betaTail(x: number, a: number, b: number): number {
  let fraction = 1;
  for (let m = 40 + Math.ceil(3 * Math.sqrt(Math.max(a, b))); m >= 0; m--) {
    const even = ((m + 1) * (b - m - 1) * x) / ((a + 2 * m + 1) * (a + 2 * m + 2));
    const odd = (-(a + m) * (a + b + m) * x) / ((a + 2 * m) * (a + 2 * m + 1));
    fraction = 1 + odd / (1 + even / fraction);
  }
  return exp(a * log(x) + b * log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b)) / (a * fraction);
}

/** The t such that Student's variable lies between -t and t with this confidence. */
export function studentCriticalValue(confidence: number, degreesOfFreedom: number): number {
  const x = bisect((guess) => betaCdf(guess, degreesOfFreedom / 2, 0.5) - (1 - confidence), 0, 1);
  return Math.sqrt((degreesOfFreedom * (1 - x)) / x);
}
