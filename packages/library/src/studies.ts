import { backtestStudies } from '@tailgrid/backtest';
import { capital } from '@tailgrid/capital';
import { type Study, studyNamed } from '@tailgrid/engine';
import { exposureStudies } from '@tailgrid/exposure';
import { irbStudies } from '@tailgrid/irb';
import { nmrf } from '@tailgrid/nmrf';
import { regimeStudies } from '@tailgrid/regimes';
import { scenarioStudies } from '@tailgrid/scenarios';
import { sensitivityStudy } from '@tailgrid/sensitivity';
import { surrogateStudies } from '@tailgrid/surrogates';
import { valuation } from '@tailgrid/valuation';
import { sweepablePresenters } from './sweepable-presenters.ts';

export const sweepableStudies: readonly Study[] = [
  capital,
  valuation,
  nmrf,
  ...exposureStudies,
  ...backtestStudies,
  ...scenarioStudies,
  ...regimeStudies,
  ...irbStudies,
  ...surrogateStudies,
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
