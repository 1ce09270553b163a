import type { Proxy as FittedProxy, ProxyFactor } from '@tailgrid/contracts';
import { Kriging, MaternSurface, type Point, Polynomial, type Predictor } from '@tailgrid/learning';
import { type Rows, weightedSum } from '@tailgrid/numerics';
import { portfolioPredictor } from './portfolio.ts';

export type { FittedProxy };

/** Where a proxy was fitted, and how it scales its factors. */
export type Domain = Pick<FittedProxy, 'factors' | 'reach'>;

export type Scaling = Pick<ProxyFactor, 'name' | 'centre' | 'scale'>;

export function scaled(factors: readonly Scaling[], point: Point): number[] {
  return factors.map(({ centre, scale }, i) => (point[i] - centre) / scale);
}

/** From the centre, in scaled units. */
export function distanceOf(factors: readonly Scaling[], point: Point): number {
  const offsets = scaled(factors, point);
  return Math.sqrt(weightedSum(offsets, offsets));
}

export function domainOf(scalings: readonly Scaling[], points: Rows): Domain {
  return {
    factors: scalings.map((scaling, i) => ({
      ...scaling,
      low: points.reduce((low, point) => Math.min(low, point[i]), Infinity),
      high: points.reduce((high, point) => Math.max(high, point[i]), -Infinity),
    })),
    reach: points.reduce((reach, point) => Math.max(reach, distanceOf(scalings, point)), 0),
  };
}

/** `fit` takes the scaled factors. */
export function proxyOf(domain: Domain, fit: Polynomial | Kriging): FittedProxy {
  if (!(fit instanceof Kriging)) {
    return { ...domain, terms: fit.terms.map(({ coefficient, powers }) => ({ coefficient, powers: [...powers] })) };
  }
  const { lengthScales, knots } = fit.surface;
  return {
    ...domain,
    terms: [{ coefficient: fit.mean, powers: domain.factors.map(() => 0) }],
    kriging: {
      lengthScales: [...lengthScales],
      knots: knots.map(({ weight, point }) => ({ weight, point: Array.from(point) })),
    },
  };
}

/** It takes the factors in their own units. */
export function predictorOf({ factors, terms, kriging, portfolio }: FittedProxy): Predictor {
  const polynomial = new Polynomial(terms);
  const surface = new MaternSurface(kriging?.knots ?? [], kriging?.lengthScales ?? []);
  const holdings = portfolioPredictor(portfolio ?? { holdings: [] });
  return {
    predict(point) {
      const inputs = scaled(factors, point);
      return polynomial.predict(inputs) + surface.predict(inputs) + holdings.predict(inputs);
    },
  };
}
