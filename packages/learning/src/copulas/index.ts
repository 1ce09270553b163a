export type { CopulaDensity } from './density.ts';
export * from './mice.ts';
export * from './mine.ts';
export { LEAST_PAIRS, type Pairs } from './scores.ts';
export * from './training.ts';
