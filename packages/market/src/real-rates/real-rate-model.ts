import type { AssetModelFit, Curve } from '@tailgrid/contracts';
import { correlationRoot, exp, expm1, log, weightedSum } from '@tailgrid/numerics';
import { type AssetContext, type AssetModel, type ModelPaths, TESTED_TERM, yearsTo } from '../asset-model.ts';
import { discountFactor } from '../curve.ts';
import { valuesOf } from '../parameters.ts';
import { calibrateRealRates } from './calibration.ts';
import { type RealRateSettings, realRateProblems } from './settings.ts';
import { type Dynamics, type Levels, TwoFactorVasicek } from './vasicek.ts';

/** What the drivers leave unexplained of r, m and the integral of r. */
const SHOCKS_PER_YEAR = 3;

/** Real rates, and the price index that the real and the nominal deflator imply. */
export function realRateModel(settings: RealRateSettings, context: AssetContext): AssetModel {
  return {
    name: 'realRates',
    drivers: ['real1', 'real2'].map((name) => ({ name, monthly: false })),
    problems: () => realRateProblems(settings),
    fit: () => ({ model: settings.model, checkedOptions: [], ...calibrateRealRates(settings) }),
    loadings: (fit, terms) => terms.map((term) => new TwoFactorVasicek(valuesOf(fit.parameters)).loadings(term)),
    paths: (fit) => pathsOf(bondsOf(settings, fit), context),
  };
}

/** Real zero-coupon bonds. With a curve, each is scaled so that today's are the curve's: the Gaussian LIBOR market model. */
export class RealBonds {
  readonly model: TwoFactorVasicek;
  readonly levels: Levels;
  readonly #curve?: Curve;
  readonly #logPrices = new Map<number, ReturnType<TwoFactorVasicek['logPrice']>>();

  constructor(dynamics: Dynamics, levels: Levels, curve?: Curve) {
    this.model = new TwoFactorVasicek(dynamics);
    this.levels = levels;
    this.#curve = curve;
  }

  /** The log of the curve's price over the plain model's. */
  correction(maturity: number): number {
    const { r0, m0, mu } = this.levels;
    return this.#curve ? log(discountFactor(this.#curve, maturity)) - this.#plain(maturity)(r0, m0, mu) : 0;
  }

  /** At a later time, as a function of the state then. */
  logPrice(time: number, term: number): (r: number, m: number) => number {
    const [plain, correction] = [this.#plain(term), this.correction(time + term) - this.correction(time)];
    return (r, m) => plain(r, m, this.levels.mu) + correction;
  }

  today(maturity: number): number {
    return exp(this.logPrice(0, maturity)(this.levels.r0, this.levels.m0));
  }

  #plain(term: number): ReturnType<TwoFactorVasicek['logPrice']> {
    const logPrice = this.#logPrices.get(term) ?? this.model.logPrice(term);
    this.#logPrices.set(term, logPrice);
    return logPrice;
  }
}

function bondsOf({ model, curve }: RealRateSettings, { parameters }: AssetModelFit): RealBonds {
  const values = valuesOf(parameters);
  return model === 'glmm' ? new RealBonds(values, { r0: 0, m0: 0, mu: 0 }, curve) : new RealBonds(values, values);
}

/** The root is taken of the correlations, since the variances differ by many orders. */
function covarianceRoot(covariance: readonly number[][]): number[][] {
  const deviations = covariance.map((row, i) => Math.sqrt(row[i]));
  const root = correlationRoot(
    covariance.map((row, i) => row.map((value, j) => value / (deviations[i] * deviations[j]) || 0)),
  );
  return root.map((row, i) => row.map((value) => value * deviations[i]));
}

/** Exact, in steps of a year. */
function pathsOf(bonds: RealBonds, { curve, horizon }: AssetContext): ModelPaths {
  const { model, levels } = bonds;
  const { mu } = levels;
  const years = yearsTo(horizon);
  const [shortRates, targets, inflation] = [levels.r0, levels.m0, 1].map((start) =>
    new Float64Array(horizon + 1).fill(start),
  );
  const [, , rateNoise, targetNoise, integralNoise] = covarianceRoot(model.yearlyCovariance());
  const [rateDecay, targetDecay] = [exp(-model.dynamics.alpha1), exp(-model.dynamics.alpha2)];
  const [passedOn, [ofRate, ofTarget]] = [model.passedOn(1), model.durations(1)];
  const corrections = years.map((year) => bonds.correction(year));
  const forwardPrices = years.map((year) => bonds.today(year) / discountFactor(curve, year));
  const normals = new Float64Array(2 + SHOCKS_PER_YEAR);

  const bondTest = (asset: string, term: number): ModelPaths['martingales'][number] => {
    const [logPrices, today] = [
      years.map((year) => bonds.logPrice(year, term)),
      years.map((year) => bonds.today(year + term)),
    ];
    return {
      asset,
      valueAt: (year, { deflators }) =>
        (deflators[year] * inflation[year] * exp(logPrices[year](shortRates[year], targets[year]))) / today[year],
    };
  };
  const zeroRates = (year: number, terms: readonly number[]): (() => number[]) => {
    const logPrices = terms.map((term) => bonds.logPrice(year, term));
    return () => [year, ...terms.map((term, i) => expm1(-logPrices[i](shortRates[year], targets[year]) / term))];
  };
  return {
    series: new Map([['inflation', inflation]]),
    tables: (terms) => [
      { name: 'real-zero-rates', labels: ['year'], headings: terms, rows: years.map((year) => zeroRates(year, terms)) },
    ],
    unexpectedInflation: (year) => inflation[year] / forwardPrices[year],
    shocksPerYear: SHOCKS_PER_YEAR,
    martingales: [bondTest('inflation', 0), bondTest(`real bond ${TESTED_TERM}y`, TESTED_TERM)],
    claims: [],
    simulate({ deflators }, [first, second], shocks) {
      for (let year = 1, integral = 0; year <= horizon; year++) {
        normals[0] = first[year - 1];
        normals[1] = second[year - 1];
        for (let i = 0; i < SHOCKS_PER_YEAR; i++) normals[2 + i] = shocks[(year - 1) * SHOCKS_PER_YEAR + i];
        const [rateGap, targetGap] = [shortRates[year - 1] - mu, targets[year - 1] - mu];
        integral += mu + ofRate * rateGap + ofTarget * targetGap + weightedSum(integralNoise, normals);
        shortRates[year] = mu + rateDecay * rateGap + passedOn * targetGap + weightedSum(rateNoise, normals);
        targets[year] = mu + targetDecay * targetGap + weightedSum(targetNoise, normals);
        inflation[year] = exp(corrections[year] - integral) / deflators[year];
      }
    },
  };
}
