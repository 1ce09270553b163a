import { cos, exp, expm1, sin, weightedSum } from '@tailgrid/numerics';
import * as C from '@tailgrid/numerics/complex';
import { gaussLegendre } from '@tailgrid/numerics/quadrature';
import type { Values } from '../parameters.ts';
import { byExpiry, type ForwardOption } from './black.ts';

/** dM / M = sqrt(v) dW, and dv = kappa (theta - v) dt + epsilon sqrt(v) dW', with correlation rho (Heston 1993). */
export const HESTON_RANGES = {
  v0: [0.0001, 4],
  kappa: [0.001, 20],
  theta: [0.0001, 4],
  epsilon: [0, 5],
  rho: [-1, 1],
} as const;

/** Compensated jumps, lambda a year, whose logs are normal with mean muJ and deviation sigmaJ (Bates 1996). */
export const JUMP_RANGES = { lambda: [0, 10], muJ: [-1, 1], sigmaJ: [0, 1] } as const;

export type Jumps = Values<keyof typeof JUMP_RANGES>;
export type HestonParameters = Values<keyof typeof HESTON_RANGES> & Partial<Jumps>;

/** What a jump adds on average, as a share. */
export function meanJump({ muJ = 0, sigmaJ = 0 }: Partial<Jumps>): number {
  return expm1(muJ + (sigmaJ * sigmaJ) / 2);
}

/**
 * The log of the mean of M^(1/2 + iu). This is the form of Albrecher and others (2007), whose logarithm never crosses
 * its cut, with epsilon^2 divided out so that it holds down to 0.
 */
function logTransform(parameters: HestonParameters, years: number, u: number): C.Complex {
  const { v0, kappa, theta, epsilon, rho, lambda = 0 } = parameters;
  const [squared, spread] = [epsilon * epsilon, u * u + 1 / 4];
  const beta = C.complex(kappa - (rho * epsilon) / 2, -rho * epsilon * u);
  const d = C.sqrt(C.shift(C.multiply(beta, beta), squared * spread));
  const limit = C.divide(C.complex(-spread), C.add(beta, d));
  const halfDuration = C.divide(C.expm1(C.scale(d, -years)), C.scale(d, -2));
  const y = C.multiply(limit, halfDuration);
  const logarithm = squared === 0 ? y : C.scale(C.log1p(C.scale(y, squared)), 1 / squared);
  const ofLevel = C.subtract(C.scale(limit, years), C.scale(logarithm, 2));
  const ofStart = C.divide(C.scale(halfDuration, -spread), C.shift(C.scale(y, squared), 1));
  const diffusion = C.add(C.scale(ofLevel, kappa * theta), C.scale(ofStart, v0));
  return lambda === 0 ? diffusion : C.add(diffusion, C.scale(ofOneJump(parameters, u), lambda * years));
}

function ofOneJump(jumps: Partial<Jumps>, u: number): C.Complex {
  const { muJ = 0, sigmaJ = 0 } = jumps;
  const z = C.complex(1 / 2, u);
  const power = C.expm1(C.multiply(z, C.shift(C.scale(z, (sigmaJ * sigmaJ) / 2), muJ)));
  return C.subtract(power, C.scale(z, meanJump(jumps)));
}

/** A stretch of the integral. For each strike, the real and imaginary parts of what multiplies the transform at each node. */
interface Panel {
  readonly end: number;
  readonly nodes: Float64Array;
  readonly factors: readonly Float64Array[];
}

const NODES_IN_PANEL = 16;
/** The most that the integrand may turn within a panel, in radians, and an allowance for the transform's own turning. */
const TURN_IN_PANEL = 16;
const OWN_TURN = 0.3;
/** Of the forward. */
const NEGLIGIBLE = 1e-13;
/** Reached only when the variance is all but stuck at 0. */
const MOST_PANELS = 400;

/**
 * The options of one expiry, by the integral of Lewis (2001). The nodes depend on the strikes alone, so that a
 * calibration works out their sines and cosines once, and all strikes share each value of the transform.
 */
class ExpiryPricer {
  readonly #expiry: number;
  readonly #logStrikes: readonly number[];
  readonly #panels: Panel[] = [];

  constructor(expiry: number, logStrikes: readonly number[]) {
    this.#expiry = expiry;
    this.#logStrikes = logStrikes;
  }

  prices(parameters: HestonParameters): number[] {
    const prices = this.#logStrikes.map((logStrike) => exp(Math.min(logStrike, 0)));
    const transform = new Float64Array(2 * NODES_IN_PANEL);
    for (let index = 0, rest = 1; index < MOST_PANELS && rest > NEGLIGIBLE; index++) {
      const { end, nodes, factors } = this.#panels[index] ?? this.#nextPanel();
      rest = 0;
      for (let i = 0; i < NODES_IN_PANEL; i++) {
        const value = C.exp(logTransform(parameters, this.#expiry, nodes[i]));
        transform[2 * i] = value.re;
        transform[2 * i + 1] = value.im;
        rest = Math.max(rest, C.abs(value) / end);
      }
      for (let strike = 0; strike < prices.length; strike++) prices[strike] -= weightedSum(factors[strike], transform);
    }
    return prices;
  }

  /** Panels double in length, away from the poles near 0, until the strikes' oscillation limits them. */
  #nextPanel(): Panel {
    const start = this.#panels.at(-1)?.end ?? 0;
    const farthest = Math.max(...this.#logStrikes.map(Math.abs));
    const end = start + Math.min(start + 1, TURN_IN_PANEL / (farthest + OWN_TURN));
    const { nodes, weights } = gaussLegendre(NODES_IN_PANEL, start, end);
    const factors = this.#logStrikes.map((logStrike) => {
      const [parts, size] = [new Float64Array(2 * NODES_IN_PANEL), exp(logStrike / 2) / Math.PI];
      for (let i = 0; i < NODES_IN_PANEL; i++) {
        const weight = (size * weights[i]) / (nodes[i] * nodes[i] + 1 / 4);
        parts[2 * i] = weight * cos(nodes[i] * logStrike);
        parts[2 * i + 1] = weight * sin(nodes[i] * logStrike);
      }
      return parts;
    });
    const panel = { end, nodes, factors };
    this.#panels.push(panel);
    return panel;
  }
}

/** Prices the same options again and again, as `blackPrice` does. They must be in order of expiry. */
export function hestonPricer(options: readonly ForwardOption[]): (parameters: HestonParameters) => number[] {
  const pricers = byExpiry(options).map(
    (some) =>
      new ExpiryPricer(
        some[0].expiry,
        some.map(({ logMoneyness }) => logMoneyness),
      ),
  );
  return (parameters) => pricers.flatMap((pricer) => pricer.prices(parameters));
}
