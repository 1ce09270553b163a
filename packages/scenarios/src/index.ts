export { scenarioTests } from './given/study.ts';
export { scenarios } from './study.ts';
