import type { Presenter } from '@tailgrid/report';
import { presentScenarioTests } from './scenario-tests.ts';
import { presentScenarios } from './scenarios.ts';

export const scenarioPresenters: readonly Presenter[] = [
  { name: 'scenarios', present: presentScenarios },
  { name: 'scenario-tests', present: presentScenarioTests },
];
