import { HullWhite } from '@tailgrid/market';
import { exp } from '@tailgrid/numerics';
import { type Asset, priceDriverOf, rateDriverOf } from '../book/today.ts';
import type { VolatilityPiece } from '../settings.ts';
import { tidy } from '../time.ts';
import { cellForm, type Form } from './form.ts';
import { volatilityOf } from './gaussian.ts';
import type { Driver, RateModel, Run, Stage } from './model.ts';

/** Given, or fitted to swaptions. None if the currency's rates are certain. */
export function volatilityPiecesOf({ name, hullWhite }: Asset, { pass }: Run): VolatilityPiece[] {
  if (hullWhite?.sigma !== undefined) return [{ until: 0, sigma: hullWhite.sigma }];
  const fitted = pass.volatilities.find(({ currency }) => currency === name)?.sigmas as VolatilityPiece[] | undefined;
  return (fitted ?? hullWhite?.sigmas ?? []).map(({ until, sigma }) => ({ until: tidy(until), sigma }));
}

/** How x and its integral move over one step: from x, from the Brownian motion's increment, and from the rest. */
interface Step {
  readonly decay: number;
  readonly duration: number;
  readonly byDriver: readonly [x: number, integral: number];
  readonly byResidual: readonly [x: number, integral: number];
  /** Of the increment: a foreign rate drifts when seen from the market's currency. */
  readonly drift: number;
}

/** Of x and its integral, since today. */
interface Covariance {
  readonly x: number;
  readonly both: number;
  readonly integral: number;
}

/** Hull-White with a volatility that is constant over each step. Steps are exact, however long. */
export class HullWhiteRates implements RateModel {
  readonly drivers: readonly Driver[];
  readonly #currency: Asset;
  readonly #times: readonly number[];
  readonly #unit: HullWhite;
  /** The seven numbers of each `Step`, in its order. */
  readonly #steps: Float64Array;
  readonly #covariances: Covariance[] = [{ x: 0, both: 0, integral: 0 }];
  readonly #x: number;
  readonly #integral: number;

  constructor(currency: Asset, meanReversion: number, stage: Stage) {
    const { times, today } = stage;
    const name = rateDriverOf(currency);
    this.drivers = [0, 1].map((layer) => ({ name, layer }));
    this.#currency = currency;
    this.#times = times;
    this.#unit = new HullWhite({ meanReversion, sigma: 1 });
    [this.#x, this.#integral] = [stage.reserve(times.length), stage.reserve(times.length)];

    const pieces = volatilityPiecesOf(currency, stage);
    const quanto = -today.correlation(name, priceDriverOf(currency)) * volatilityOf(currency, stage);
    this.#steps = new Float64Array(7 * (times.length - 1));
    let mean = 0;
    for (let point = 1; point < times.length; point++) {
      const { sigma } = pieces.find(({ until }) => until >= times[point]) ?? pieces[pieces.length - 1];
      const step = this.#stepOf(times[point] - times[point - 1], { meanReversion, sigma, quanto });
      const covariance = after(step, this.#covariances[point - 1]);
      this.#steps.set([step.decay, step.duration, ...step.byDriver, ...step.byResidual, step.drift], 7 * (point - 1));
      this.#covariances.push(covariance);
      mean = mean * step.decay + step.byDriver[0] * step.drift;
      const deflatedMean = currency === today.base ? -covariance.both : mean;
      stage.declareNormal(this.#x + point, { mean, deviation: Math.sqrt(covariance.x), deflatedMean });
    }
    stage.declareNormal(this.#x, { mean: 0, deviation: 0, deflatedMean: 0 });
  }

  evolve(_path: number, shocks: readonly Float64Array[], scenario: Float64Array): void {
    const steps = this.#steps;
    const increments = shocks[0];
    const residuals = shocks[1];
    const xs = this.#x + 1;
    const integrals = this.#integral + 1;
    let x = 0;
    let integral = 0;
    for (let i = 0, at = 0; at < steps.length; i++, at += 7) {
      const increment = increments[i] + steps[at + 6];
      const residual = residuals[i];
      integral += x * steps[at + 1] + (steps[at + 3] * increment + steps[at + 5] * residual);
      x = x * steps[at] + (steps[at + 2] * increment + steps[at + 4] * residual);
      scenario[xs + i] = x;
      scenario[integrals + i] = integral;
    }
  }

  logBond(point: number, maturity: number): Form {
    const { logDiscount } = this.#currency;
    const { x, both } = this.#covariances[point];
    const duration = this.#unit.duration(maturity - this.#times[point]);
    const convexity = duration * ((duration * x) / 2 + both);
    return cellForm(this.#x + point, -duration, logDiscount(maturity) - logDiscount(this.#times[point]) - convexity);
  }

  logDeflator(point: number): Form {
    const constant = this.#currency.logDiscount(this.#times[point]) - this.#covariances[point].integral / 2;
    return cellForm(this.#integral + point, -1, constant);
  }

  #stepOf(years: number, { meanReversion, sigma, quanto }: Record<'meanReversion' | 'sigma' | 'quanto', number>): Step {
    const [duration, variance] = [this.#unit.duration(years), this.#unit.integralVariance(years)];
    const along = (meanReversion * variance + (duration * duration) / 2) / Math.sqrt(years);
    const across = Math.sqrt(Math.max(variance - along * along, 0));
    return {
      decay: exp(-meanReversion * years),
      duration,
      byDriver: [(sigma * duration) / Math.sqrt(years), sigma * along],
      byResidual: [-meanReversion * sigma * across, sigma * across],
      drift: quanto * Math.sqrt(years),
    };
  }
}

function after({ decay, duration, byDriver, byResidual }: Step, { x, both, integral }: Covariance): Covariance {
  const noise = (i: number, j: number): number => byDriver[i] * byDriver[j] + byResidual[i] * byResidual[j];
  return {
    x: decay * decay * x + noise(0, 0),
    both: decay * (both + duration * x) + noise(0, 1),
    integral: integral + duration * (2 * both + duration * x) + noise(1, 1),
  };
}
