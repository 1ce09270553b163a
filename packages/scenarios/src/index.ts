import type { Study } from '@tailgrid/engine';
import { scenarioTests } from './given/study.ts';
import { scenarios } from './study.ts';

export const scenarioStudies: readonly Study[] = [scenarios, scenarioTests];
