import type { Study } from '@tailgrid/engine';
import { irb } from './study.ts';

export const irbStudies: readonly Study[] = [irb];
