import type { ExposureClosedForm } from '@tailgrid/contracts';
import { bisect, exp, normalDensity, normalQuantile } from '@tailgrid/numerics';
import { gaussLegendre, integrate } from '@tailgrid/numerics/quadrature';
import { priceIn, type Term } from '../pricing/term.ts';
import type { Form } from '../scenarios/form.ts';
import type { NormalLaw } from '../scenarios/model.ts';
import type { Scenarios } from '../scenarios/scenarios.ts';

/** In standard deviations. */
const REACH = 10;
const PANELS = 12;
const RULE = gaussLegendre(12, 0, 1);
const CERTAIN: NormalLaw = { mean: 0, deviation: 0, deflatedMean: 0 };

/** A value that depends on one normal factor, by that factor's score: as it is, and on paths weighted by their deflators. */
interface OneFactor {
  at(score: number): number;
  deflatedAt(score: number): number;
}

function oneFactorOf(terms: readonly Term[], scenarios: Scenarios, time: number): OneFactor | undefined {
  const cellsOf = (form?: Form): readonly number[] => form?.cells.filter((_, i) => form.loadings[i] !== 0) ?? [];
  const cells = [...new Set(terms.flatMap(({ logPrice, score }) => [...cellsOf(logPrice), ...cellsOf(score)]))];
  const law = cells.length === 0 ? CERTAIN : cells.length === 1 ? scenarios.lawOf(cells[0]) : undefined;
  // The law says how deflators tilt the factor only if they are certain, or depend on that factor's own history.
  const isOwnRate = scenarios.logBond(scenarios.today.base, time, time + 1).cells.every((cell) => cells.includes(cell));
  if (!law || !(isOwnRate || cells.length === 0)) return undefined;
  const scenario = new Float64Array(scenarios.cells);
  const around = (mean: number) => (score: number) => {
    if (cells.length > 0) scenario[cells[0]] = mean + law.deviation * score;
    return priceIn(scenario, terms);
  };
  return { at: around(law.mean), deflatedAt: around(law.deflatedMean) };
}

/** The integral, from a score upwards, of the positive part of a rising function against the normal density. */
function positivePartFrom(rising: (score: number) => number, lowest: number): number {
  if (rising(REACH) <= 0) return 0;
  const from = rising(lowest) >= 0 ? lowest : bisect(rising, lowest, REACH);
  const width = (REACH - from) / PANELS;
  let total = 0;
  for (let panel = 0; panel < PANELS; panel++)
    total += integrate(RULE, (x) => rising(from + (panel + x) * width) * normalDensity(from + (panel + x) * width));
  return total * width;
}

/** Turns the factor round if need be. Absent if the value both rises and falls with it. */
function asRising(value: (score: number) => number): ((score: number) => number) | undefined {
  const values = Array.from({ length: 4 * REACH + 1 }, (_, i) => value(i / 2 - REACH));
  const rounding = 1e-12 * Math.max(...values.map(Math.abs));
  const never = (sign: number): boolean =>
    values.every((next, i) => i === 0 || sign * (next - values[i - 1]) <= rounding);
  return never(-1) ? value : never(1) ? (score) => value(-score) : undefined;
}

/** The price today of the right to receive a value at its time, if that is monotone in one normal factor. */
export function discountedEeOf(terms: readonly Term[], scenarios: Scenarios, time: number): number | undefined {
  const factor = oneFactorOf(terms, scenarios, time);
  const rising = factor && asRising(factor.deflatedAt);
  return rising && exp(scenarios.today.base.logDiscount(time)) * positivePartFrom(rising, -REACH);
}

/** The measures without simulation, of a value that is monotone in one normal factor. */
export function closedFormOf(
  terms: readonly Term[],
  scenarios: Scenarios,
  time: number,
): ExposureClosedForm | undefined {
  const factor = oneFactorOf(terms, scenarios, time);
  const rising = factor && asRising(factor.at);
  const opposite = terms.map((term) => ({ ...term, amount: -term.amount }));
  const [discountedEe, discountedEne] = rising
    ? [terms, opposite].map((side) => discountedEeOf(side, scenarios, time))
    : [];
  if (!rising || discountedEe === undefined || discountedEne === undefined) return undefined;
  const { level } = scenarios.request;
  return {
    ee: positivePartFrom(rising, -REACH),
    ene: positivePartFrom((score) => -rising(-score), -REACH),
    discountedEe,
    discountedEne,
    pfe: Math.max(rising(normalQuantile(level)), 0),
    es: positivePartFrom(rising, normalQuantile(level)) / (1 - level),
  };
}
