import type { Vec } from '@tailgrid/kernel';
import { exp, expm1 } from '@tailgrid/numerics';

/**
 * The short rate is x plus whatever fits today's curve, with dx = -a x dt + sigma dW and x(0) = 0
 * (Brigo and Mercurio 2006, section 3.3). Nothing here depends on the curve: prices are relative to their forwards.
 */
export class HullWhite {
  readonly #a: number;
  readonly #sigma: number;

  constructor({ meanReversion, sigma }: { readonly meanReversion: number; readonly sigma: number }) {
    this.#a = meanReversion;
    this.#sigma = sigma;
  }

  /** B(term): how far the log price of a zero-coupon bond falls when x rises by 1. */
  duration(term: number): number {
    return decayed(this.#a, term);
  }

  /** V(years): the variance of the integral of x. */
  integralVariance(years: number): number {
    return this.#sigma * this.#sigma * this.#integralOfSquaredDuration(years);
  }

  /** The covariance of the integrals of x in this model and in another, were one Brownian motion to drive both. */
  integralCovariance(other: HullWhite, years: number): number {
    const scale = this.#sigma * other.#sigma;
    if (other.#a === this.#a) return scale * this.#integralOfSquaredDuration(years);
    const integrals = this.#integralOfDuration(years) + other.#integralOfDuration(years);
    return (scale * (integrals - this.duration(years) * other.duration(years))) / (this.#a + other.#a);
  }

  /** The same for x itself. */
  stateCovariance(other: HullWhite, years: number): number {
    return this.#sigma * other.#sigma * decayed(this.#a + other.#a, years);
  }

  /** The covariance of the integral of x with the Brownian motion. */
  driverCovariance(years: number): number {
    return this.#sigma * this.#integralOfDuration(years);
  }

  /** The log of a zero-coupon price at `time` over its forward is this, less `duration(term)` times x. */
  convexity(time: number, term: number): number {
    return (this.integralVariance(term) - this.integralVariance(time + term) + this.integralVariance(time)) / 2;
  }

  /** An exact step from two independent standard normals, of which `driver` is the Brownian motion's own. */
  step(x: Vec, years: number, driver: Vec, residual: Vec): { readonly x: Vec; readonly integral: Vec } {
    const alongDriver = this.#integralOfDuration(years) / Math.sqrt(years);
    const across = Math.sqrt(this.#integralOfSquaredDuration(years) - alongDriver * alongDriver);
    const integralNoise = driver.mul(this.#sigma * alongDriver).add(residual.mul(this.#sigma * across));
    const noise = driver.mul(this.#sigma * Math.sqrt(years)).sub(integralNoise.mul(this.#a));
    return {
      x: x.mul(exp(-this.#a * years)).add(noise),
      integral: x.mul(this.duration(years)).add(integralNoise),
    };
  }

  #integralOfDuration(years: number): number {
    const u = this.#a * years;
    return years * years * (u < SERIES_BELOW ? tailOfExp(u, 2, () => 1) : (u + expm1(-u)) / (u * u));
  }

  #integralOfSquaredDuration(years: number): number {
    const u = this.#a * years;
    const shape =
      u < SERIES_BELOW
        ? tailOfExp(u, 3, (n) => (1 << (n - 1)) - 2)
        : (u + 2 * expm1(-u) - expm1(-2 * u) / 2) / (u * u * u);
    return years * years * years * shape;
  }
}

/** The integral of exp(-rate t) over so many years. */
export function decayed(rate: number, years: number): number {
  return rate === 0 ? years : -expm1(-rate * years) / rate;
}

/** The closed forms cancel to nothing as mean reversion vanishes, so their series take over. */
const SERIES_BELOW = 0.5;

/** The sum, for n from `first`, of weight(n) (-u)^(n - first) / n!. */
function tailOfExp(u: number, first: number, weight: (n: number) => number): number {
  let sum = 0;
  for (let n = 24; n >= first; n--) sum = (weight(n) - u * sum) / n;
  for (let n = first - 1; n > 1; n--) sum /= n;
  return sum;
}
