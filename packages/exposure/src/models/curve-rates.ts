import type { CurveModel } from '@tailgrid/contracts';
import {
  Bootstrap,
  between,
  decayOf,
  factorsAt,
  movedRates,
  quotedRates,
  unitVarianceOf,
} from '@tailgrid/market/curve-model';
import type { ShockPaths } from '@tailgrid/market/shocks';
import { type Asset, rateDriverOf } from '../book/today.ts';
import { cellForm, type Form, plus, valueIn } from '../scenarios/form.ts';
import type { Driver, RateModel, Stage } from '../scenarios/model.ts';
import { factorDriverOf, shockPathsOf } from './drivers.ts';

/** One factor's distance from today's value, step by step. */
interface FactorSteps {
  readonly shockPaths?: ShockPaths;
  /** Where mean reversion draws that distance. */
  readonly target: number;
  readonly decays: readonly number[];
  readonly sds: readonly number[];
}

/**
 * Real-world rates from the curve model. A scenario holds, for each time and each term of the bootstrap, how far the
 * log of the discount factor is from today's at that term, so that a run starts exactly on the market's curve.
 */
export class CurveModelRates implements RateModel {
  readonly drivers: readonly Driver[];
  readonly #currency: Asset;
  readonly #times: readonly number[];
  readonly #model: CurveModel;
  readonly #bootstrap: Bootstrap;
  readonly #todaysRates: readonly number[];
  readonly #todaysLogDiscounts: Float64Array;
  readonly #factors: readonly FactorSteps[];
  readonly #firstGap: number;
  readonly #firstDeflator: number;
  /** Cash is rolled from each time to the next. */
  readonly #rolls: readonly Form[];

  /** `curve` is its place among the request's. */
  constructor(currency: Asset, curve: number, stage: Stage) {
    const { times, request, pass } = stage;
    const model = pass.models?.curves[curve] as CurveModel;
    const { quotes } = request.models.curves[curve];
    // The first factor is correlated as the currency's rate is. Layer 1 is Hull-White's own.
    this.drivers = model.factors.map((_, k) => ({ name: rateDriverOf(currency), layer: k === 0 ? 0 : k + 1 }));
    this.#currency = currency;
    this.#times = times;
    this.#model = model;
    this.#bootstrap = new Bootstrap(model.tenors, quotes);
    this.#todaysRates = quotedRates(model.tenors, quotes, currency.logDiscount);
    this.#todaysLogDiscounts = new Float64Array(this.#bootstrap.terms.length);
    this.#bootstrap.logDiscounts(this.#todaysRates, this.#todaysLogDiscounts);

    const steps = times.slice(1).map((time, step) => time - times[step]);
    const start = factorsAt(model, this.#todaysRates);
    this.#factors = model.factors.map(({ meanReversion, longRunMean, sigma }, k) => ({
      shockPaths: shockPathsOf(factorDriverOf(currency.name, k), stage),
      target: longRunMean - start[k],
      decays: steps.map((years) => decayOf(meanReversion, years)),
      sds: steps.map((years) => sigma * Math.sqrt(unitVarianceOf(meanReversion, years))),
    }));
    this.#firstGap = stage.reserve(times.length * this.#bootstrap.terms.length);
    this.#firstDeflator = stage.reserve(times.length);
    this.#rolls = steps.map((_, step) => this.logBond(step, times[step + 1]));
  }

  evolve(path: number, shocks: readonly Float64Array[], scenario: Float64Array): void {
    const [factors, today] = [this.#factors, this.#todaysLogDiscounts];
    const moves = new Float64Array(factors.length);
    const rates = new Float64Array(this.#todaysRates.length);
    const logDiscounts = new Float64Array(today.length);
    for (const [k, { shockPaths }] of factors.entries()) shockPaths?.replace(path, shocks[k]);
    for (let step = 0; step < this.#rolls.length; step++) {
      for (const [k, { target, decays, sds }] of factors.entries())
        moves[k] = target + (moves[k] - target) * decays[step] + sds[step] * shocks[k][step];
      movedRates(this.#model, this.#todaysRates, moves, rates);
      this.#bootstrap.logDiscounts(rates, logDiscounts);
      const first = this.#firstGap + (step + 1) * today.length;
      for (let term = 0; term < today.length; term++) scenario[first + term] = logDiscounts[term] - today[term];
      const deflator = this.#firstDeflator + step;
      scenario[deflator + 1] = scenario[deflator] + valueIn(scenario, this.#rolls[step]);
    }
  }

  logBond(point: number, maturity: number): Form {
    const { terms } = this.#bootstrap;
    const term = maturity - this.#times[point];
    const { left, share } = between(terms, term);
    const cell = this.#firstGap + point * terms.length + left;
    return plus(cellForm(cell, 1 - share, this.#currency.logDiscount(term)), cellForm(cell + 1, share));
  }

  logDeflator(point: number): Form {
    return cellForm(this.#firstDeflator + point);
  }
}
