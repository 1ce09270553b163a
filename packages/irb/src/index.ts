import type { Study } from '@tailgrid/engine';

export const irbStudies: readonly Study[] = [];
