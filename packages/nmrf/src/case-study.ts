import { Calendar, dateOf } from '@tailgrid/market/dates';
import { exp, fillNormals, indexDraws, sum } from '@tailgrid/numerics';
import type { FactorInput, Series } from './settings.ts';
import { streamFor } from './streams.ts';

/** An at-the-money swaption, in years. */
type Point = readonly [expiry: number, tenor: number];

export const MODELLABLE_POINTS: readonly Point[] = [
  ...[5, 10, 15, 20, 25, 30].map((tenor) => [5, tenor] as const),
  ...[5, 10, 15, 20, 25].map((tenor) => [10, tenor] as const),
  [15, 15],
];
export const RARE_POINTS: readonly Point[] = [
  [10, 30],
  [20, 20],
  [25, 25],
  [30, 30],
];

export const DAYS = 516;
/** On how many of the days each rare point is observed. */
export const DENSITIES = {
  low: [7, 7, 7, 7],
  realistic: [90, 60, 30, 7],
  moderate: [120, 120, 120, 120],
  high: [460, 460, 460, 460],
} as const;
export type Density = keyof typeof DENSITIES;

const FIRST_DATE = '2019-01-01';
export const STRESS_YEAR = { from: '2019-03-27', to: '2020-03-24' } as const;
const STRESS_MULTIPLE = 2;

/**
 * A made-up desk that has bought 100 of each rare swaption, so that its figures are in percent of the notional.
 * The factors are the sixteen volatilities, their forward swap rates and their annuities.
 */
export function caseStudyFactors(seed: number, density: Density): Partial<FactorInput>[] {
  const calendar = new Calendar([]);
  const dates = Array.from({ length: DAYS }, (_, i) => calendar.dateOf(calendar.dayFrom(dateOf(FIRST_DATE)) + i));
  const sizes = dates.map((date) =>
    date >= dateOf(STRESS_YEAR.from) && date <= dateOf(STRESS_YEAR.to) ? STRESS_MULTIPLE : 1,
  );
  const walk = (path: number, dailyMove: number, pull: number): number[] => {
    const draws = new Float64Array(DAYS);
    fillNormals(streamFor(seed, 'market'), path, DAYS, draws);
    let state = 0;
    return sizes.map((size, day) => {
      state += size * dailyMove * draws[day] - pull * state;
      return state;
    });
  };
  const [rateLevel, rateSlope] = [walk(0, 0.00025, 0.005), walk(1, 0.0002, 0.01)];
  const [volLevel, volByExpiry, volByTenor] = [walk(2, 0.008, 0.01), walk(3, 0.003, 0.02), walk(4, 0.002, 0.02)];
  const discount = (day: number, years: number): number =>
    exp(-(0.008 + rateLevel[day]) * years - (rateSlope[day] - 0.012) * 6 * (1 - exp(-years / 6)));

  return [...MODELLABLE_POINTS, ...RARE_POINTS].flatMap(([expiry, tenor], i): Partial<FactorInput>[] => {
    const name = `${expiry}x${tenor}`;
    const annuities = dates.map((_, day) =>
      sum(Array.from({ length: tenor }, (_, year) => discount(day, expiry + year + 1))),
    );
    const rates = dates.map((_, day) => (discount(day, expiry) - discount(day, expiry + tenor)) / annuities[day]);
    const noise = walk(5 + i, 0.00005 * (expiry + tenor), 0.1);
    const values = dates.map((_, day) => {
      const shape = (volByExpiry[day] * (expiry - 10)) / 15 + (volByTenor[day] * (tenor - 15)) / 15;
      return (66 - 0.5 * expiry - 0.25 * tenor) * exp(volLevel[day] + shape + noise[day]);
    });
    const curvePoint = { riskClass: 'rates', subcategory: 'liquidCurrency' } as const;
    const volatility = { ...volatilityFactor([expiry, tenor], { dates, values }), annuityFactor: `annuity ${name}` };
    const rare = i - MODELLABLE_POINTS.length;
    const held = { annuity: annuities[DAYS - 1], observedDays: DENSITIES[density][rare], seed };
    return [
      rare < 0 ? volatility : heldAndMasked(volatility, held),
      { id: `rate ${name}`, ...curvePoint, observations: { dates, values: rates } },
      { id: `annuity ${name}`, ...curvePoint, observations: { dates, values: annuities } },
    ];
  });
}

export function volatilityFactor([maturity, tenor]: Point, observations: Series): Partial<FactorInput> {
  const id = `vol ${maturity}x${tenor}`;
  return { id, riskClass: 'rates', subcategory: 'volatility', curve: 'volatilities', maturity, tenor, observations };
}

/** Buys a swaption on a volatility, and hides all but some of its observations, drawn at random. */
export function heldAndMasked(
  factor: Partial<FactorInput>,
  { annuity, observedDays, seed }: { annuity: number; observedDays: number; seed: number },
): Partial<FactorInput> {
  const { observations: trueValues, maturity: expiry, tenor } = factor as Required<FactorInput>;
  const below = indexDraws(streamFor(seed, 'mask'), 100 * expiry + tenor);
  const left = [...trueValues.dates.keys()];
  const seen = Array.from({ length: observedDays }, () => left.splice(below(left.length), 1)[0]).sort((a, b) => a - b);
  return {
    ...factor,
    // Sixty prices a year would most often pass the eligibility test.
    status: 'nonModellable',
    level: trueValues.values.at(-1),
    riskWeight: 1,
    swaptions: [{ notional: 100, expiry, annuity }],
    observations: { dates: seen.map((i) => trueValues.dates[i]), values: seen.map((i) => trueValues.values[i]) },
    trueValues,
  };
}
