import type { Study } from '@tailgrid/engine';
import { exposure } from './study.ts';

export const exposureStudies: readonly Study[] = [exposure];
