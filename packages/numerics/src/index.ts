export * from './correlation.ts';
export * from './elementary.ts';
export * from './roots.ts';
