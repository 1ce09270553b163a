import type { Study } from '@tailgrid/engine';

export const sensitivityStudies: readonly Study[] = [];
