import { balanceSheetSection, cashFlowSection, checksSection } from '@tailgrid/alm/report';
import type { CapitalResult } from '@tailgrid/contracts';
import { capitalised, counted, type Presentation } from '@tailgrid/report';
import type { CapitalRequest } from '../request.ts';
import { figuresOf } from './figures.ts';
import { headlinesOf, openingOf, summaryOf } from './overview.ts';
import { documentsOf } from './saved-proxy.ts';
import { attributionSection } from './sections/attribution.ts';
import { compressionSection, compressionTables } from './sections/compression.ts';
import { distributionSection } from './sections/distribution.ts';
import { holdingsSection } from './sections/holdings.ts';
import { levelsSection } from './sections/levels.ts';
import { modulesSection } from './sections/modules.ts';
import { particlesSection } from './sections/particles.ts';
import { precisionSection } from './sections/precision.ts';
import { screeningSection } from './sections/screening.ts';
import { steeringSection } from './sections/steering.ts';
import { tailSection } from './sections/tail.ts';
import { validationSection } from './sections/validation.ts';
import { settingsOf, wholeRequestOf } from './settings.ts';
import { shown } from './shown-result.ts';
import { tablesOf } from './tables.ts';

/** Each gives nothing for a run that lacks its figures. */
const SECTIONS = [
  modulesSection,
  distributionSection,
  balanceSheetSection,
  precisionSection,
  compressionSection,
  holdingsSection,
  validationSection,
  steeringSection,
  screeningSection,
  particlesSection,
  levelsSection,
  attributionSection,
  tailSection,
  cashFlowSection,
  checksSection,
];

export function presentCapital(request: CapitalRequest, capital: CapitalResult): Presentation {
  const result = shown(capital, request.method.full?.jackknife);
  return {
    title: 'Solvency capital requirement',
    figures: figuresOf(result),
    settings: settingsOf(request),
    request: wholeRequestOf(request),
    summary: () => summaryOf(result),
    tables: () => [...tablesOf(result), ...compressionTables(result, request)],
    documents: documentsOf(result),
    report: () => ({
      subtitle: `${capitalised(result.model)} model · ${result.method} method · ${counted(result.projections, 'projection')}`,
      headlines: headlinesOf(result),
      opening: openingOf(result),
      sections: SECTIONS.flatMap((section) => section(result) ?? []),
    }),
  };
}
export { explanationText } from './explanation-text.ts';
export * from './proxy.ts';
