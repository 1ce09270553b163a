import type { Study } from '@tailgrid/engine';
import { scenarios } from './study.ts';

export const scenarioStudies: readonly Study[] = [scenarios];
