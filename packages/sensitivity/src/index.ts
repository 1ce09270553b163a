export { sensitivityStudy } from './study.ts';
export type { Sweepable } from './sweep/swept-study.ts';
