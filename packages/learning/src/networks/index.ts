export * from './dense.ts';
export * from './regression.ts';
export { type Scale, scaleOf } from './scaling.ts';
