import type { NmrfEligibility } from '@tailgrid/contracts';
import { dateText, yearBefore } from '@tailgrid/market/dates';
import { RULES } from './rules.ts';

/** The risk factor eligibility test. The dates are those of verifiable prices, in any order; each counts once. */
export function eligibilityOf(dates: readonly number[], referenceDate: number): NmrfEligibility {
  const { leastPrices, runDays, leastInRun, leastPricesAnyhow } = RULES.eligibility;
  const first = yearBefore(referenceDate) + 1;
  const priced = new Uint8Array(referenceDate - first + 1);
  for (let i = 0; i < dates.length; i++)
    if (dates[i] >= first && dates[i] <= referenceDate) priced[dates[i] - first] = 1;

  let count = 0;
  let inRun = 0;
  let fewest = { count: Infinity, from: first };
  for (let i = 0; i < priced.length; i++) {
    count += priced[i];
    inRun += priced[i] - (i >= runDays ? priced[i - runDays] : 0);
    if (i >= runDays - 1 && inRun < fewest.count) fewest = { count: inRun, from: first + i - runDays + 1 };
  }
  const criterion24 = count >= leastPrices && fewest.count >= leastInRun;
  const criterion100 = count >= leastPricesAnyhow;
  return {
    count,
    fewestIn90Days: fewest.count,
    fewestFrom: dateText(fewest.from),
    criterion24,
    criterion100,
    modellable: criterion24 || criterion100,
  };
}
