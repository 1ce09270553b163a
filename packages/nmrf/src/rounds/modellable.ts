import { codecOf, type NmrfShortfall, type NmrfShortfallOrder } from '@tailgrid/contracts';
import { type Step, step } from '@tailgrid/engine';
import { type Book, bookOf } from '../book.ts';
import type { Factor } from '../factor.ts';
import type { Flag } from '../flags.ts';
import { onCommonStarts } from '../history.ts';
import { RULE_SETS, RULES, type RuleSetName } from '../rules.ts';
import type { NmrfRequest } from '../settings.ts';
import { cascade, liquidityAdjusted } from '../shortfall.ts';

/** With fewer, the 2.5% tail holds less than one scenario. */
export const LEAST_SCENARIOS = 40;

export function modellableHeld({ factors }: Book): Factor[] {
  return factors.filter(({ modellable, hasPosition }) => modellable && hasPosition);
}

/**
 * The liquidity-adjusted shortfall of the positions in modellable factors, over the stress period if the request gives
 * one, and otherwise over the last twelve months. With too few scenarios it gives their number alone.
 */
export const shortfallStep: Step<NmrfRequest, NmrfShortfallOrder, NmrfShortfall> = step({
  name: 'modellable-shortfall',
  input: codecOf('NmrfShortfallOrder'),
  output: codecOf('NmrfShortfall'),
  compute({ ruleSet }, workspace): NmrfShortfall {
    const book = bookOf(workspace.request);
    const { calendar, request, referenceDay } = book;
    const lastYear = { first: Math.max(0, referenceDay - RULES.stressPeriod.days + 1), last: referenceDay };
    const window = request.stressPeriod ? calendar.windowOf(request.stressPeriod) : lastYear;
    const factors = modellableHeld(book);
    const flags = factors.map(() => new Set<Flag>());
    const losses = onCommonStarts(factors.map((factor, i) => factor.lossesAt(factor.returnsIn(window), flags[i])));
    const clamped = factors.filter((_, i) => flags[i].has('clamped')).map(({ id }) => id);
    const scenarios = losses[0].length;
    if (scenarios < LEAST_SCENARIOS) return { es: 0, esByHorizon: [], scenarios, clamped: [] };
    const esByHorizon = cascade(
      factors.map(({ liquidityHorizon }, i) => ({ liquidityHorizon, losses: losses[i] })),
      RULE_SETS[ruleSet as RuleSetName],
    );
    const period = factors[0].history && calendar.periodOf(window);
    return { es: liquidityAdjusted(esByHorizon.map((es) => Math.max(0, es))), esByHorizon, scenarios, period, clamped };
  },
});
