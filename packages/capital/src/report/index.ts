import type { CapitalResult } from '@tailgrid/contracts';
import { decimalsFor, fixed, type Presentation, percent, whole } from '@tailgrid/report';
import type { CapitalRequest } from '../request.ts';
import { probability, shown } from './run.ts';
import { settingsOf, wholeRequestOf } from './settings.ts';
import { tablesOf } from './tables.ts';

export function presentCapital(request: CapitalRequest, capital: CapitalResult): Presentation {
  const result = shown(capital);
  const { scr, interval, ownFunds0, solvencyRatio, quantile, expectedShortfall, projections } = result;
  const amount = fixed(decimalsFor(result.typicalAmount));
  return {
    title: 'Solvency capital requirement',
    figures: { scr, interval, ownFunds0, solvencyRatio, quantile, expectedShortfall, projections },
    settings: settingsOf(request),
    request: wholeRequestOf(request),
    summary: () => [
      { label: 'SCR', value: amount(scr) },
      {
        label: `${probability(interval.confidence)} interval`,
        value: `${amount(interval.low)} to ${amount(interval.high)}`,
      },
      { label: 'Own funds', value: amount(ownFunds0) },
      { label: 'Solvency ratio', value: solvencyRatio === undefined ? 'none' : percent(0)(solvencyRatio) },
      { label: 'Expected shortfall', value: amount(expectedShortfall) },
      { label: 'Projections', value: whole(projections) },
    ],
    tables: () => tablesOf(result),
    report: () => ({
      subtitle: result.model,
      headlines: [{ label: 'SCR', value: amount(scr) }],
      opening: [],
      sections: [],
    }),
  };
}
