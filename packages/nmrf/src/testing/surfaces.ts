import { readFileSync } from 'node:fs';
import { dateOf, dateText, isWeekend } from '@tailgrid/market/dates';
import { shared } from '../../../../test/support/shared.ts';
import { DAYS, DENSITIES, heldAndMasked, MODELLABLE_POINTS, RARE_POINTS, volatilityFactor } from '../case-study.ts';
import { range } from './run.ts';

/** The case study on the dollar swaption surfaces of 2020, observed on the same share of days. They have no rates. */
export function realSurfaces(density, seed = 1) {
  const surfaces = JSON.parse(readFileSync(shared('data/history/usd_swaption_atm_2020.json'), 'utf8'));
  const texts = Object.keys(surfaces).sort();
  const dates = texts.map(dateOf);
  const factorAt = ([expiry, tenor]) => {
    const values = texts.map((text) => surfaces[text].find((row) => row['Option Tenor'] === `${expiry}Y`)[`${tenor}Y`]);
    return volatilityFactor([expiry, tenor], { dates, values });
  };
  const rare = RARE_POINTS.map((point, i) => {
    const observedDays = Math.round((DENSITIES[density][i] * dates.length) / DAYS);
    const annuity = range(point[1], (year) => 1.015 ** -(point[0] + year + 1)).reduce((a, b) => a + b);
    return heldAndMasked(factorAt(point), { annuity, observedDays, seed });
  });
  const closed = range(dates.at(-1) - dates[0], (i) => dates[0] + i).filter(
    (date) => !isWeekend(date) && !dates.includes(date),
  );
  return {
    factors: [...MODELLABLE_POINTS.map(factorAt), ...rare],
    holidays: closed.map(dateText),
    stressPeriod: { from: texts[0], to: texts.at(-1) },
  };
}

/** Every model, with little to tune. */
export const SMALL_GRIDS = {
  forest: { trees: [10, 20], featuresPerSplit: [4] },
  boosting: { trees: [10, 30], learningRates: [0.2], subsamples: [0.7], depth: 3 },
};
