import type { AssetFit, EconomyFit } from '@tailgrid/contracts';
import { yearlyDiscountFactors } from '../curve.ts';
import { nominalRatesOf } from '../rates/families.ts';
import { lastYearOf, marketPathOf, RatePath, type RateSimulator } from '../rates/model.ts';
import type { MarketPath } from '../scenario-table.ts';
import { type AssetSimulator, assetSimulator } from './asset-simulator.ts';
import type { FillNormals } from './driver-gains.ts';
import { assetContextOf, type Economy, fittedRates, type Projection, simulatedShape } from './economy.ts';
import { type NormalSource, normalSource } from './normals.ts';

export interface Generation extends Projection {
  readonly economy: Economy;
  readonly fit: EconomyFit;
  readonly seed: number;
  /** Paths 0 and 1 are an opposite pair, and so on. */
  readonly antithetic: boolean;
}

const RATE_STREAM = 0;

/** Simulates any path of a calibrated economy. A path depends on the seed and its own number, and on no other path. */
export class ScenarioGenerator {
  /** Of the path simulated last. */
  readonly rates: RatePath;
  readonly assets: AssetSimulator;
  readonly #simulateRates: RateSimulator;
  readonly #rateShocks: Float64Array;
  readonly #normals: NormalSource;
  readonly #antithetic: boolean;

  constructor(generation: Generation) {
    const { economy, fit, curve, seed, antithetic } = generation;
    const [rates, shape] = [fittedRates(fit), simulatedShape(generation)];
    const model = nominalRatesOf(rates);
    const discountFactors = yearlyDiscountFactors(curve, lastYearOf(shape));
    const simulation = { ...shape, discountFactors, settledYears: 0, volatilityScale: 1 };
    this.rates = new RatePath(simulation);
    this.assets = assetSimulator(economy.assets, fit.assets as AssetFit, assetContextOf(rates, generation));
    this.#simulateRates = model.simulator(simulation);
    this.#rateShocks = new Float64Array(shape.longestTerms.length * model.shocksPerYear);
    this.#normals = normalSource(economy.assets, seed);
    this.#antithetic = antithetic;
  }

  simulate(path: number): void {
    this.simulateRates(path);
    this.assets.simulate(this.rates, this.#normalsOf(path));
  }

  /** The nominal rates alone. */
  simulateRates(path: number): void {
    this.#normalsOf(path)(RATE_STREAM, this.#rateShocks);
    this.#simulateRates(this.#rateShocks, this.rates);
  }

  #normalsOf(path: number): FillNormals {
    const mirrored = this.#antithetic && path % 2 === 1;
    return (stream, out) => {
      this.#normals(stream, this.#antithetic ? path >>> 1 : path, out);
      if (mirrored) for (let i = 0; i < out.length; i++) out[i] = -out[i];
    };
  }

  /** Simulates a path, and gives what a fund reads of it. */
  marketPath(path: number): MarketPath {
    this.simulate(path);
    const { series, unexpectedInflation } = this.assets;
    return { ...marketPathOf(this.rates, series.get('equity'), series.get('property')), unexpectedInflation };
  }
}
