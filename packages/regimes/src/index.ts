import type { Study } from '@tailgrid/engine';

export const regimeStudies: readonly Study[] = [];
