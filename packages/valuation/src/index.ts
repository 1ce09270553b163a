export { valuation } from './study.ts';
