import type { Study } from '@tailgrid/engine';

export const scenarioStudies: readonly Study[] = [];
