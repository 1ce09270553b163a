import { backtestPresenters } from '@tailgrid/backtest/report';
import { presentCapital } from '@tailgrid/capital/report';
import { exposurePresenters } from '@tailgrid/exposure/report';
import { irbPresenters } from '@tailgrid/irb/report';
import { presentNmrf } from '@tailgrid/nmrf/report';
import { regimePresenters } from '@tailgrid/regimes/report';
import type { Presenter } from '@tailgrid/report';
import { scenarioPresenters } from '@tailgrid/scenarios/report';
import { surrogatePresenters } from '@tailgrid/surrogates/report';
import { presentValuation } from '@tailgrid/valuation/report';

/** One for each study but `sensitivity`, which reads its outputs from what these show. */
export const sweepablePresenters: readonly Presenter[] = [
  { name: 'capital', present: presentCapital },
  { name: 'valuation', present: presentValuation },
  { name: 'nmrf', present: presentNmrf },
  ...exposurePresenters,
  ...backtestPresenters,
  ...scenarioPresenters,
  ...regimePresenters,
  ...irbPresenters,
  ...surrogatePresenters,
];
