import { codecOf, type NmrfCharge, type NmrfChargeBatch, type NmrfCharges } from '@tailgrid/contracts';
import type { Executor, Task } from '@tailgrid/engine';
import type { Window } from '@tailgrid/market/dates';
import { type Book, bookOf, type Unit } from '../book.ts';
import { chargeOf } from '../charge.ts';
import { RULE_SETS, type RuleSetName } from '../rules.ts';
import type { NmrfRequest } from '../settings.ts';

const BATCH_UNITS = 1000;

export const chargeTask: Task<NmrfRequest, NmrfChargeBatch, NmrfCharges, NmrfCharges> = {
  name: 'charges',
  batch: codecOf('NmrfChargeBatch'),
  partial: codecOf('NmrfCharges'),
  total: codecOf('NmrfCharges'),

  evaluate({ ruleSet, units, windows }, workspace) {
    const book = bookOf(workspace.request);
    const rules = RULE_SETS[ruleSet as RuleSetName];
    return {
      charges: units.map((unit, i) =>
        chargeOf(book.units[unit], { book, rules, window: windows[i], flags: new Set() }),
      ),
    };
  },

  fold(total, { charges }) {
    total.charges.push(...charges);
    return total;
  },
};

/** One for each unit, in the book's order. */
export async function chargesOf(
  { units }: Book,
  windowOf: (unit: Unit) => Window,
  ruleSet: RuleSetName,
  executor: Executor<NmrfRequest>,
): Promise<NmrfCharge[]> {
  const unitsAt = (batch: number): Unit[] => units.slice(batch * BATCH_UNITS, (batch + 1) * BATCH_UNITS);
  const { charges } = await executor.run(chargeTask, {
    label: 'shocking factors',
    batches: Math.ceil(units.length / BATCH_UNITS),
    initial: { charges: [] },
    batchAt: (batch) => ({
      ruleSet,
      units: unitsAt(batch).map(({ index }) => index),
      windows: unitsAt(batch).map(windowOf),
    }),
    workAt: (batch) => unitsAt(batch).length,
  });
  return charges;
}
