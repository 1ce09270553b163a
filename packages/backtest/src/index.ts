import type { Study } from '@tailgrid/engine';

export const backtestStudies: readonly Study[] = [];
