import { exp, inQuadrature, normalCdf } from '@tailgrid/numerics';
import { gaussHermite } from '@tailgrid/numerics/quadrature';
import type { GaussianFactors } from './gaussian-factors.ts';
import { bachelierPrice, type DiscountFactors, type Swap, type SwaptionPricer } from './swaption.ts';

/**
 * How the log prices of a swap's bonds fall, at its expiry, with two independent standard normals.
 * They are turned so that the swap's value moves along the first, and with the second only to second order.
 */
interface Loadings {
  readonly along: number[];
  readonly across: number[];
}

/** The integrand across the swap's own direction is so nearly flat that these few points give about eight digits. */
const POINTS_ACROSS = 5;
/** In standard deviations. No probability lies beyond. */
const FARTHEST = 38;
/** The price is at its maximum in the exercise boundary, so its error is about the square of the boundary's. */
const BOUNDARY_TOLERANCE = 1e-3;

function loadingsOf(model: GaussianFactors, discountFactors: DiscountFactors): (swap: Swap) => Loadings {
  const [x, y] = model.factors;
  const durations = [x, y].map((factor) => Array.from(discountFactors, (_, term) => factor?.duration(term) ?? 0));
  return ({ expiry, tenor, rate }) => {
    const deviation = Math.sqrt(x.stateCovariance(x, expiry));
    const shared = y && deviation > 0 ? (model.rho * x.stateCovariance(y, expiry)) / deviation : 0;
    const own = y ? Math.sqrt(Math.max(0, y.stateCovariance(y, expiry) - shared * shared)) : 0;
    const [along, across]: number[][] = [[], []];
    let first = 0;
    let second = 0;
    for (let term = 1; term <= tenor; term++) {
      along.push(durations[0][term] * deviation + durations[1][term] * shared);
      across.push(durations[1][term] * own);
      const payment = (term === tenor ? 1 + rate : rate) * discountFactors[expiry + term];
      first += payment * along[term - 1];
      second += payment * across[term - 1];
    }
    const size = inQuadrature(first, second);
    for (let i = 0; i < tenor && size > 0; i++) {
      const turned = (first * along[i] + second * across[i]) / size;
      across[i] = (first * across[i] - second * along[i]) / size;
      along[i] = turned;
    }
    return { along, across };
  };
}

/** Jamshidian's decomposition along the swap's direction, integrated across it (Brigo and Mercurio 2006, theorem 4.2.3). */
export function gaussianPricer(model: GaussianFactors, discountFactors: DiscountFactors): SwaptionPricer {
  const loadingsFor = loadingsOf(model, discountFactors);
  return (swap) => {
    const { expiry, tenor, rate } = swap;
    const { along, across } = loadingsFor(swap);
    const { nodes, weights } = gaussHermite(model.factors.length > 1 && tenor > 1 ? POINTS_ACROSS : 1);
    const payments = new Float64Array(tenor);
    return (strikeOffset) => {
      if (along[tenor - 1] === 0) return 0;
      let price = 0;
      let boundary = 0;
      for (let node = 0; node < nodes.length; node++) {
        for (let i = 0; i < tenor; i++) {
          const growth = nodes.length > 1 ? exp(-across[i] * (nodes[node] + across[i] / 2)) : 1;
          payments[i] = (rate + strikeOffset + (i === tenor - 1 ? 1 : 0)) * discountFactors[expiry + i + 1] * growth;
        }
        boundary = exerciseBoundary(payments, along, discountFactors[expiry], boundary);
        const side = strikeOffset < 0 ? -1 : 1;
        let value = discountFactors[expiry] * normalCdf(-side * boundary);
        for (let i = 0; i < tenor; i++) value -= payments[i] * normalCdf(-side * (boundary + along[i]));
        price += weights[node] * side * value;
      }
      return Math.max(price, 0);
    };
  };
}

/** The standard normal at which the payments, each lognormal in it, are worth `par`. By Newton's method, from `guess`. */
function exerciseBoundary(payments: Float64Array, loadings: readonly number[], par: number, guess: number): number {
  let boundary = guess;
  for (let tries = 0; tries < 2 * FARTHEST && Math.abs(boundary) < FARTHEST; tries++) {
    let value = 0;
    let fall = 0;
    for (let i = 0; i < payments.length; i++) {
      const worth = payments[i] * exp(-loadings[i] * (boundary + loadings[i] / 2));
      value += worth;
      fall += worth * loadings[i];
    }
    const step = Math.max(-2, Math.min(2, (value - par) / Math.max(Math.abs(fall), Number.MIN_VALUE)));
    boundary += step;
    if (Math.abs(step) < BOUNDARY_TOLERANCE) break;
  }
  return boundary;
}

/** Takes the swap rate to be normal (Schrager and Pelsser 2006). It is within about 1% at the money, and far quicker. */
export function roughGaussianPricer(model: GaussianFactors, discountFactors: DiscountFactors): SwaptionPricer {
  const [x, y = x] = model.factors;
  const [xDurations, yDurations] = [x, y].map((factor) =>
    Array.from(discountFactors, (_, term) => factor.duration(term)),
  );
  const covariances = Array.from(discountFactors, (_, year) => ({
    xx: x.stateCovariance(x, year),
    xy: y === x ? 0 : model.rho * x.stateCovariance(y, year),
    yy: y === x ? 0 : y.stateCovariance(y, year),
  }));
  return (swap) => {
    const { expiry, tenor, rate, annuity } = swap;
    let inX = 0;
    let inY = 0;
    for (let term = 1; term <= tenor; term++) {
      const payment = (term === tenor ? 1 + rate : rate) * discountFactors[expiry + term];
      inX += payment * xDurations[term];
      inY += payment * yDurations[term];
    }
    const { xx, xy, yy } = covariances[expiry];
    const variance = Math.max(0, inX * inX * xx + 2 * inX * inY * xy + inY * inY * yy);
    return (strikeOffset) => bachelierPrice({ swap, strikeOffset }, Math.sqrt(variance / expiry) / annuity);
  };
}
