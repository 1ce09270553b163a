export { regimes } from './study.ts';
