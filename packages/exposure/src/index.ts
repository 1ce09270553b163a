import type { Study } from '@tailgrid/engine';

export const exposureStudies: readonly Study[] = [];
