import { codecOf, type NmrfSearchBatch, type NmrfStressPeriod, type NmrfWindowCharges } from '@tailgrid/contracts';
import type { Executor, Task } from '@tailgrid/engine';
import type { Window } from '@tailgrid/market/dates';
import { dateOf } from '@tailgrid/market/dates';
import { type Book, bookOf } from '../book.ts';
import { type Candidates, firstDayOf, searchOf, slidingWindows } from '../candidates.ts';
import { candidateCharge, supervisoryCharge } from '../charge.ts';
import { RULE_SETS, RULES, type RuleSetName } from '../rules.ts';
import type { NmrfRequest } from '../settings.ts';

/** Charges in a batch, for the four points and for the hundreds of the whole range. */
const BATCH_CHARGES = { fourPoints: 20_000, wholeRange: 4000 };
/** The weekdays from a date to its anniversary, both included. */
const MOST_DAYS_IN_YEAR = 263;

export const searchTask: Task<NmrfRequest, NmrfSearchBatch, NmrfWindowCharges, NmrfWindowCharges> = {
  name: 'stress-search',
  batch: codecOf('NmrfSearchBatch'),
  partial: codecOf('NmrfWindowCharges'),
  total: codecOf('NmrfWindowCharges'),

  evaluate(batch, workspace) {
    const book = bookOf(workspace.request);
    const rules = RULE_SETS[batch.ruleSet as RuleSetName];
    const windows = slidingWindows(batch.window as Window, batch.windows, searchOf(book.request).stepDays);
    const ss = batch.units.flatMap((index) => {
      const unit = book.units[index];
      if (unit.method === 'supervisory') return new Array<number>(windows.length).fill(supervisoryCharge(unit));
      return windows.map((window) => candidateCharge(unit, { book, rules, window, flags: new Set() }));
    });
    return { ss };
  },

  fold(total, { ss }) {
    for (let i = 0; i < ss.length; i++) total.ss[i % total.ss.length] += ss[i];
    return total;
  },
};

export interface StressPeriod {
  readonly window: Window;
  /** Absent for a class without dates. */
  readonly record?: NmrfStressPeriod;
}

/** The window in which the plain sum of a class's charges is greatest; of equals, the earliest (Article 12). */
export async function stressPeriodOf(
  { riskClass, units, kind, windows }: Candidates,
  { calendar }: Book,
  ruleSet: RuleSetName,
  executor: Executor<NmrfRequest>,
): Promise<StressPeriod> {
  const [window] = windows;
  if (kind === 'undated') return { window };
  if (kind === 'given') return { window, record: { riskClass, ...calendar.periodOf(window), candidates: [] } };

  const size = Math.ceil(BATCH_CHARGES[RULE_SETS[ruleSet].search] / windows.length);
  const unitsAt = (batch: number): number[] => units.slice(batch * size, (batch + 1) * size).map(({ index }) => index);
  const { ss: sums } = await executor.run(searchTask, {
    label: `searching for the stress period${riskClass ? ` of ${riskClass}` : ''}`,
    batches: Math.ceil(units.length / size),
    initial: { ss: windows.map(() => 0) },
    batchAt: (batch) => ({ ruleSet, units: unitsAt(batch), window, windows: windows.length }),
    workAt: (batch) => unitsAt(batch).length * windows.length,
  });
  const worst = windows[sums.reduce((best, sum, i) => (sum > sums[best] ? i : best), 0)];
  const candidates = windows.map((candidate, i) => ({ ...calendar.periodOf(candidate), sum: sums[i] }));
  return { window: worst, record: { riskClass, ...calendar.periodOf(worst), candidates } };
}

/** Where the history or the window is not as long as the regulation asks. */
export function periodWarnings({ riskClass, units, kind, windows: [window] }: Candidates, book: Book): string[] {
  if (kind === 'undated') return [];
  const { calendar, request } = book;
  const { days, searchedFrom } = RULES.stressPeriod;
  const subject = `stress period${riskClass ? ` of ${riskClass}` : ''}`;
  const length = window.last - window.first + 1;
  const first = Math.max(window.first, firstDayOf(units, book));
  // Markets were shut on the first days of 2007, and a calendar may not list them.
  const beginsLate = first > calendar.dayFrom(dateOf(searchedFrom)) + 2;
  const warnings = [];
  if (length < days) warnings.push(`The ${subject} has ${length} business days, which is short of twelve months.`);
  if (length > MOST_DAYS_IN_YEAR)
    warnings.push(`The ${subject} has ${length} business days, which is over twelve months.`);
  if (kind === 'searched' && beginsLate && RULE_SETS[request.ruleSet].needsLongHistory) {
    const { from } = calendar.periodOf({ first, last: first });
    warnings.push(`The search for the ${subject} begins on ${from}, and must go back to ${searchedFrom}.`);
  }
  return warnings;
}
