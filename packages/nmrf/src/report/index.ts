import type { NmrfResult } from '@tailgrid/contracts';
import { counted, type Presentation } from '@tailgrid/report';
import type { NmrfRequest } from '../settings.ts';
import { chargesSection, comparisonSection, shocksSection } from './charges.ts';
import { eligibilitySection, modellableSection } from './eligibility.ts';
import { figuresOf, wholeRequestOf } from './figures.ts';
import { headlinesOf, openingOf, summaryOf } from './overview.ts';
import { proxiesSection, whatIfSection } from './proxies.ts';
import { shown } from './shown.ts';
import { stressPeriodSection } from './stress-period.ts';
import { tablesOf } from './tables.ts';

/** Each gives nothing for a run that lacks its figures. */
const SECTIONS = [
  chargesSection,
  shocksSection,
  stressPeriodSection,
  eligibilitySection,
  modellableSection,
  comparisonSection,
  whatIfSection,
  proxiesSection,
];

export function presentNmrf(request: NmrfRequest, figures: NmrfResult): Presentation {
  const result = shown(request, figures);
  const { referenceDate, factors } = result;
  return {
    title: 'Capital for non-modellable risk factors',
    figures: figuresOf(result),
    settings: { seed: request.seed },
    // It can hold millions of observations, which only `diff` reads.
    get request() {
      return wholeRequestOf(request);
    },
    summary: () => summaryOf(result),
    tables: () => tablesOf(result),
    report: () => ({
      subtitle: [
        `Rule set ${request.ruleSet}`,
        counted(factors.length, 'factor'),
        referenceDate && `as of ${referenceDate}`,
      ]
        .filter(Boolean)
        .join(' · '),
      headlines: headlinesOf(result),
      opening: openingOf(result),
      sections: SECTIONS.flatMap((section) => section(result) ?? []),
    }),
  };
}
