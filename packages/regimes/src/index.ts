import type { Study } from '@tailgrid/engine';
import { regimes } from './study.ts';

export const regimeStudies: readonly Study[] = [regimes];
