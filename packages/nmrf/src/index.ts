export { nmrf } from './study.ts';
