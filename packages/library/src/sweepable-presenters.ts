import { presentBacktest } from '@tailgrid/backtest/report';
import { presentCapital } from '@tailgrid/capital/report';
import { presentExposure } from '@tailgrid/exposure/report';
import { presentIrb } from '@tailgrid/irb/report';
import { presentNmrf } from '@tailgrid/nmrf/report';
import { presentRegimes } from '@tailgrid/regimes/report';
import type { Presenter } from '@tailgrid/report';
import { presentScenarios, presentScenarioTests } from '@tailgrid/scenarios/report';
import { presentSurrogates } from '@tailgrid/surrogates/report';
import { presentValuation } from '@tailgrid/valuation/report';

/** One for each study but `sensitivity`, which reads its outputs from what these show. */
export const sweepablePresenters: readonly Presenter[] = [
  { name: 'capital', present: presentCapital },
  { name: 'valuation', present: presentValuation },
  { name: 'nmrf', present: presentNmrf },
  { name: 'exposure', present: presentExposure },
  { name: 'backtest', present: presentBacktest },
  { name: 'scenarios', present: presentScenarios },
  { name: 'scenario-tests', present: presentScenarioTests },
  { name: 'regimes', present: presentRegimes },
  { name: 'irb', present: presentIrb },
  { name: 'surrogates', present: presentSurrogates },
];
