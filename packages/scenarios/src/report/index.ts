import type { Presenter } from '@tailgrid/report';
import { presentScenarios } from './scenarios.ts';

export const scenarioPresenters: readonly Presenter[] = [{ name: 'scenarios', present: presentScenarios }];
