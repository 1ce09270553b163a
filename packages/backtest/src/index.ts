import type { Study } from '@tailgrid/engine';
import { backtest } from './study.ts';

export const backtestStudies: readonly Study[] = [backtest];
