import type { Study } from '@tailgrid/engine';

export const surrogateStudies: readonly Study[] = [];
