export * from './dense.ts';
export * from './regression.ts';
export type { Scale } from './scaling.ts';
