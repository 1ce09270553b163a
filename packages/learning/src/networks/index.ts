export * from './dense.ts';
export * from './regression.ts';
export { scaleOf } from './scaling.ts';
