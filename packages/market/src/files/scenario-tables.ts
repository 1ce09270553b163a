import type { Curve } from '@tailgrid/contracts';
import { expm1, log } from '@tailgrid/numerics';
import { checkedAt, derived, type Located, type Setting, together } from '@tailgrid/tables';
import { z } from 'zod';
import { ZERO_RATES, zeroRate } from '../curve.ts';
import { LEVELS, MOST_SCENARIO_VALUES, type ScenarioTables, scenarioTablesSchema } from '../given-scenarios.ts';
import { levelFields, type PathTableKind, priceFields, rateFields, type Series } from './path-table.ts';
import { Paths } from './paths.ts';
import { readYearly, type Yearly } from './yearly.ts';

/** Beyond the rounding of a published curve. */
const CURVE_TOLERANCE = 0.00005;
const ROUNDING = 1e-6;

const table = (fields: z.ZodObject): z.ZodType => z.union([z.array(z.looseObject({})), fields]);
const curves = (fields: z.ZodObject): z.ZodType =>
  z.union([table(fields), z.strictObject({ tables: z.array(table(fields)) })]);

const options = z.object({
  paths: scenarioTablesSchema.shape.paths.optional(),
  antithetic: scenarioTablesSchema.shape.antithetic,
  compounding: z.enum(['annual', 'continuous']).optional(),
  terms: scenarioTablesSchema.shape.terms.optional().describe('Read only these terms of the curves.'),
});

/** What a run file may write for scenarios that another generator made. */
export const scenarioTablesFields = z.strictObject({
  ...options.shape,
  deflators: table(levelFields),
  equity: table(levelFields).optional(),
  property: table(levelFields).optional(),
  zeroRates: curves(rateFields).optional(),
  zeroCouponPrices: curves(priceFields).optional(),
});

const level = z.number().positive().min(LEVELS.least).max(LEVELS.most);
const rate = z.number().refine((value) => value >= ZERO_RATES.least && value <= ZERO_RATES.most, {
  error: ({ input }) =>
    `must be from ${ZERO_RATES.least} to ${ZERO_RATES.most}, got ${input}; if it is a percentage, give the table "unit: percent"`,
});

/** What the scenarios are for. */
export interface Projection {
  readonly horizon: number;
  readonly curve: Curve;
}

/** Another generator's tables, read and joined by path. `curve` is what they should start from, if that is known. */
export class ScenarioFiles {
  /** Those that every year end's curve has. */
  readonly terms: readonly number[];
  readonly #setting: Setting;
  readonly #options: z.output<typeof options>;
  readonly #levels: PathTableKind;
  readonly #read: { deflators: Yearly; equity?: Yearly; property?: Yearly; curves: Yearly };
  readonly #paths: Paths;
  readonly #ratesOf: (series: Series) => number[];

  constructor(setting: Setting, horizon: number, curve?: Curve) {
    this.#setting = setting;
    this.#options = checkedAt(options, setting);
    const { compounding } = this.#options;
    const [rates, prices] = [setting.at('zeroRates'), setting.at('zeroCouponPrices')];
    if (rates.given === prices.given) throw setting.refusal('needs either zeroRates or zeroCouponPrices');
    if (prices.given && compounding) throw setting.at('compounding').refusal('applies only to zeroRates');

    this.#levels = { fields: levelFields, cell: level, hasTerms: false, horizon };
    const readIndex = (index: Setting): Yearly | undefined =>
      index.given ? readYearly(index, this.#levels, 0) : undefined;
    const read = together({
      deflators: () => readYearly(setting.at('deflators'), this.#levels, 1),
      equity: () => readIndex(setting.at('equity')),
      property: () => readIndex(setting.at('property')),
      curves: () =>
        rates.given
          ? readYearly(rates, { fields: rateFields, cell: rate, hasTerms: true, horizon }, 1)
          : readYearly(prices, { fields: priceFields, cell: level, hasTerms: true, horizon }, 1),
    });
    const paths = new Paths(read.deflators[1][0].rows, setting.at('paths'));
    this.#read = read;
    this.#paths = paths;
    this.#ratesOf = (series) => annualRates(series, paths, prices.given ? 'price' : compounding);
    this.terms = read.curves[1].map(({ term }) => term as number);

    for (const series of read.deflators[0]) checkStartsAtOne(series, paths);
    if (curve) warnOfAnotherCurve(read.curves[0], this.#ratesOf, curve, rates.given ? rates : prices);
    for (const name of ['equity', 'property'] as const) warnOfLateIndex(read[name], paths, setting.at(name));
    warnOfEarlyCurves(read.curves, paths, rates.given ? rates : prices);
  }

  /** With only some of the terms, which `chosenBy` asks for. */
  tables(terms: readonly number[], chosenBy: Setting): Located<ScenarioTables> {
    const [{ deflators, equity, property, curves }, paths] = [this.#read, this.#paths];
    const lacking = terms.find((term) => !this.terms.includes(term));
    if (lacking !== undefined)
      throw chosenBy.refusal(`the tables have no term ${lacking}, only ${this.terms.join(', ')}`);
    const size =
      paths.count * this.#levels.horizon * (terms.length + [deflators, equity, property].filter(Boolean).length);
    if (size > MOST_SCENARIO_VALUES)
      throw this.#setting.refusal(
        `has ${size} values, and the limit is ${MOST_SCENARIO_VALUES}: give fewer paths or terms`,
      );
    const chosen = curves.map((curve) => curve.filter(({ term }) => terms.includes(term as number)));
    const tables = {
      paths: paths.count,
      antithetic: this.#options.antithetic,
      deflators: byPath(deflators, (series) => paths.valuesOf(series)),
      equity: rebased(equity, paths),
      property: rebased(property, paths),
      terms: this.terms.filter((term) => terms.includes(term)),
      zeroRates: byPath(chosen, this.#ratesOf),
    };
    return derived(this.#setting, tables, (path) => path.slice(0, 1));
  }

  /** A further index, over its level today: by path, then year from 1. */
  index(setting: Setting): number[] {
    const index = readYearly(setting, this.#levels, 0);
    warnOfLateIndex(index, this.#paths, setting);
    return rebased(index, this.#paths);
  }

  /** One year end's curves, with annual compounding: by path, then term. */
  zeroRatesAt(year: number): number[] {
    return byPath([[], this.#read.curves[year]], this.#ratesOf);
  }

  /** If the tables have year 0, and all paths agree on it. */
  get curveToday(): Curve | undefined {
    const [today] = this.#read.curves;
    if (today.length === 0 || today.some((series) => differsByPath(series, this.#paths))) return undefined;
    return {
      maturities: today.map(({ term }) => term as number),
      rates: today.map((series) => this.#ratesOf(series)[0]),
    };
  }
}

export function readScenarioTables(setting: Setting, { horizon, curve }: Projection): Located<ScenarioTables> {
  setting.parts(Object.keys(scenarioTablesFields.shape));
  const files = new ScenarioFiles(setting, horizon, curve);
  return files.tables(checkedAt(options, setting).terms ?? files.terms, setting.at('terms'));
}

/** By path, then year from 1, then term. */
function byPath(yearly: Yearly, valuesOf: (series: Series) => number[]): number[] {
  const columns = yearly.slice(1).flat().map(valuesOf);
  return columns[0].flatMap((_, path) => columns.map((column) => column[path]));
}

function rebased(index: Yearly | undefined, paths: Paths): number[] {
  if (!index) return [];
  const today = paths.valuesOf(index[0][0]);
  return byPath(index, (series) => paths.valuesOf(series).map((value, path) => value / today[path]));
}

const AS_ANNUAL_RATE = {
  annual: (rate: number) => rate,
  continuous: expm1,
  price: (price: number, term: number) => expm1(-log(price) / term),
};

function annualRates(series: Series, paths: Paths, form: keyof typeof AS_ANNUAL_RATE = 'annual'): number[] {
  const { least, most } = ZERO_RATES;
  return paths.valuesOf(series).map((value, path) => {
    const annual = AS_ANNUAL_RATE[form](value, series.term as number);
    if (annual >= least && annual <= most) return annual;
    throw paths.refusal(series, path, `${value} makes a zero rate of ${annual}, outside ${least} to ${most}`);
  });
}

/** A table that is a year out of step would otherwise only fail a statistical test. */
function checkStartsAtOne(deflatorsToday: Series, paths: Paths): void {
  const values = paths.valuesOf(deflatorsToday);
  const path = values.findIndex((value) => Math.abs(value - 1) > ROUNDING);
  if (path >= 0) throw paths.refusal(deflatorsToday, path, `must be 1, as a deflator is today, got ${values[path]}`);
}

function differsByPath(series: Series, paths: Paths): boolean {
  const values = paths.valuesOf(series);
  return values.some((value) => Math.abs(value - values[0]) > ROUNDING * Math.abs(values[0]));
}

/** Rebased on its year 1, an index is still nearly a martingale, and may pass its test. */
function warnOfLateIndex(index: Yearly | undefined, paths: Paths, setting: Setting): void {
  if (index && differsByPath(index[0][0], paths))
    setting.warn('differs from path to path in year 0: check that this column is today, and not the first year end');
}

/** Where the curve is about flat, bond prices that are a year old pass their test. */
function warnOfEarlyCurves([, first, second = []]: Yearly, paths: Paths, setting: Setting): void {
  const isRandom = (curve: readonly Series[]): boolean => curve.some((series) => differsByPath(series, paths));
  if (!isRandom(first) && isRandom(second))
    setting.warn('is the same on every path in year 1: check that this is the first year end, and not today');
}

function warnOfAnotherCurve(
  today: readonly Series[],
  ratesOf: (series: Series) => number[],
  curve: Curve,
  setting: Setting,
): void {
  // Within a year, each generator interpolates in its own way.
  const compared = today.flatMap((series) => {
    const term = series.term as number;
    const expected = zeroRate(curve, term);
    return term < 1 ? [] : ratesOf(series).map((given) => ({ term, given, expected, gap: Math.abs(given - expected) }));
  });
  const worst = compared.reduce((most, next) => (next.gap > most.gap ? next : most), compared[0]);
  if (!(worst?.gap > CURVE_TOLERANCE)) return;
  const [given, expected] = [worst.given, worst.expected].map((value) => `${(100 * value).toFixed(3)}%`);
  setting.warn(
    `does not start from the model's curve: today's ${worst.term}-year rate is ${given} here, and ${expected} there`,
  );
}
