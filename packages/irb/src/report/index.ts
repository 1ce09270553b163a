import type { IrbResult } from '@tailgrid/contracts';
import { counted, type Presentation } from '@tailgrid/report';
import type { IrbRequest } from '../settings.ts';
import { attributionSection } from './attribution.ts';
import { calculationsSection } from './calculations.ts';
import { figuresOf, wholeRequestOf } from './figures.ts';
import { loanTablesOf } from './loan-tables.ts';
import { lossesSection } from './losses.ts';
import { headlinesOf, openingOf, summaryOf } from './overview.ts';
import { shown } from './shown.ts';
import { tablesOf } from './tables.ts';
import { taylorSection } from './taylor.ts';
import { addOnsSection, solvencySection, weightsSection } from './weights.ts';

/** Each gives nothing for a run that lacks its figures. */
const SECTIONS = [
  weightsSection,
  attributionSection,
  addOnsSection,
  lossesSection,
  taylorSection,
  solvencySection,
  calculationsSection,
];

export function presentIrb(request: IrbRequest, figures: IrbResult): Presentation {
  const result = shown(request, figures);
  const { regime, seed, losses } = request;
  const loans = result.weights?.total?.loans;
  return {
    title: 'Credit capital under internal ratings',
    figures: figuresOf(result),
    settings: losses ? { regime, seed } : { regime },
    // It can hold millions of loans, which only `diff` reads.
    get request() {
      return wholeRequestOf(request);
    },
    summary: () => summaryOf(result),
    tables: () => tablesOf(result),
    longTables: () => loanTablesOf(result),
    report: () => ({
      subtitle: [`Regime ${regime}`, loans && counted(loans, 'loan')].filter(Boolean).join(' · '),
      headlines: headlinesOf(result),
      opening: openingOf(result),
      sections: SECTIONS.flatMap((section) => section(result) ?? []),
    }),
  };
}
