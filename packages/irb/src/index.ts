export { irb } from './study.ts';
