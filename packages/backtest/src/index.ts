export { backtest } from './study.ts';
