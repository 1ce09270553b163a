export * from './merton.ts';
export * from './parameters.ts';
