export { sensitivityStudy } from './study.ts';
