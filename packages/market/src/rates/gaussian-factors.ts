import { HullWhite } from '../hull-white.ts';

export interface Factor {
  readonly meanReversion: number;
  readonly sigma: number;
}

/** A short rate that is the sum of Hull-White factors: one is that model, and two are G2++ (Brigo and Mercurio 2006, 4.2). */
export class GaussianFactors {
  readonly parameters: readonly Factor[];
  readonly factors: readonly HullWhite[];
  /** Between the two Brownian motions. */
  readonly rho: number;

  constructor(parameters: readonly Factor[], rho = 0) {
    this.parameters = parameters;
    this.factors = parameters.map((factor) => new HullWhite(factor));
    this.rho = rho;
  }

  scaled(volatilityScale: number): GaussianFactors {
    const scale = ({ meanReversion, sigma }: Factor): Factor => ({ meanReversion, sigma: sigma * volatilityScale });
    return new GaussianFactors(this.parameters.map(scale), this.rho);
  }

  correlation(i: number, j: number): number {
    return i === j ? 1 : this.rho;
  }

  /** V(years): the variance of the integral of the short rate. */
  integralVariance(years: number): number {
    const [x, y] = this.factors;
    const own = x.integralVariance(years);
    return y ? own + y.integralVariance(years) + 2 * this.rho * x.integralCovariance(y, years) : own;
  }

  /** The log of a zero-coupon price at `time` over its forward is this, less each factor times its duration. */
  convexity(time: number, term: number): number {
    return (this.integralVariance(term) - this.integralVariance(time + term) + this.integralVariance(time)) / 2;
  }
}
