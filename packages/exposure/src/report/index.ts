import type { ExposureResult } from '@tailgrid/contracts';
import { counted, type Presentation } from '@tailgrid/report';
import type { ExposureRequest } from '../settings.ts';
import { capitalFiguresOf, capitalSection, capitalSummaryOf, capitalTableOf } from './capital.ts';
import { adjustmentsSection, givenAmountsSection, limitsSection } from './credit.ts';
import { modelFiguresOf, modelsSection, modelTablesOf } from './models.ts';
import { headlinesOf, openingOf, summaryOf, totalOf } from './overview.ts';
import { convergenceSection, groupsSection, scenariosSection, tradesSection } from './profiles.ts';
import { type Shown, shown } from './shown.ts';
import { tablesOf } from './tables.ts';

export function presentExposure(request: ExposureRequest, result: ExposureResult): Presentation {
  const run = shown(request, result);
  const { seed, paths, level, confidence, measure, estimator } = request;
  const world = measure === 'riskNeutral' ? 'risk-neutral' : 'real-world';
  return {
    title: 'Counterparty exposure',
    figures: figuresOf(run),
    settings: { seed, paths, level, confidence, measure, estimator },
    request,
    summary: () => [...summaryOf(run), ...capitalSummaryOf(run)],
    tables: () => [...tablesOf(run), ...modelTablesOf(run), capitalTableOf(run)],
    report: () => ({
      subtitle: `${counted(run.book.positions.size, 'trade')} · ${counted(paths, `${world} path`)}`,
      headlines: headlinesOf(run),
      opening: openingOf(run),
      sections: [
        groupsSection(run),
        limitsSection(run),
        scenariosSection(run),
        adjustmentsSection(run),
        capitalSection(run),
        modelsSection(run),
        tradesSection(run),
        givenAmountsSection(run),
        convergenceSection(run),
      ].filter((section) => section !== undefined),
    }),
  };
}

/** The fields of result.json. The peaks are those of the group with the highest PFE. */
function figuresOf(run: Shown): object {
  const { groups, result } = run;
  return {
    peakPfe: groups[0].peakPfe,
    peakEs: groups[0].peakEs,
    cva: totalOf(run, 'cva'),
    dva: totalOf(run, 'dva'),
    groups: groups.map(({ scope: _, points: __, factors: ___, ...measures }) => measures),
    limits: result.limits,
    preTrade: result.decisions,
    capital: capitalFiguresOf(run),
    models: modelFiguresOf(run),
  };
}
