import { verdictText } from '@tailgrid/market';
import type { Fact } from '@tailgrid/report';
import type { Checks } from '../valuation/checks.ts';

/** For result.json. */
export function checkFigures({ leakage, martingaleVerdict }: Checks): object {
  return { leakage: leakage.verdict, martingales: martingaleVerdict };
}

/** For a terminal. `scenarios` is the name of the setting that counts them. */
export function checksFact({ leakage, martingaleVerdict }: Checks, scenarios: string): Fact {
  const verdicts = `leakage ${verdictText(leakage.verdict)}, martingales ${verdictText(martingaleVerdict)}`;
  return {
    label: 'Checks',
    value: verdicts.includes('inconclusive') ? `${verdicts} (too few ${scenarios})` : verdicts,
  };
}
