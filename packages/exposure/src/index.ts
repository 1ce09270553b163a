export { exposure } from './study.ts';
