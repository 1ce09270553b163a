import { backtest } from '@tailgrid/backtest';
import { capital } from '@tailgrid/capital';
import { type Study, studyNamed } from '@tailgrid/engine';
import { exposure } from '@tailgrid/exposure';
import { irb } from '@tailgrid/irb';
import { nmrf } from '@tailgrid/nmrf';
import { regimes } from '@tailgrid/regimes';
import { scenarios, scenarioTests } from '@tailgrid/scenarios';
import { sensitivityStudy } from '@tailgrid/sensitivity';
import { surrogates } from '@tailgrid/surrogates';
import { valuation } from '@tailgrid/valuation';
import { sweepablePresenters } from './sweepable-presenters.ts';

export const sweepableStudies: readonly Study[] = [
  capital,
  valuation,
  nmrf,
  exposure,
  backtest,
  scenarios,
  scenarioTests,
  regimes,
  irb,
  surrogates,
];

export const studies: readonly Study[] = [
  ...sweepableStudies,
  sensitivityStudy(
    sweepablePresenters.map((presenter) => ({ ...presenter, study: studyNamed(sweepableStudies, presenter.name) })),
  ),
];

/** The module that a thread pool's threads run. The build puts it beside every other. */
export const threadScript: URL = new URL('./thread.js', import.meta.url);

/** The module that draws a report for the console. */
export const reportScript: URL = new URL('./report-thread.js', import.meta.url);
