import { dateOf, dateText } from '@tailgrid/market/dates';
import { Draws, exp } from '@tailgrid/numerics';

/** Inline rows of weekly rates at 1, 5 and 10 years, which move by a level and a slope. */
export function madeUpCurves(weeks = 200) {
  const draws = new Draws({ seed: 1, purpose: 0, owner: 0 });
  let [level, slope] = [0, 0];
  return Array.from({ length: weeks }, (_, week) => {
    [level, slope] = [0.96 * level + 0.04 * draws.normal(), 0.9 * slope + 0.02 * draws.normal()];
    const rate = (tilt) => 0.03 * exp(level + tilt * slope);
    return { date: dateText(dateOf('2001-01-05') + 7 * week), '1Y': rate(-1), '5Y': rate(0), '10Y': rate(1) };
  });
}
