export { savingsInspectors } from './inspectors.ts';
export { fundReader, savingsReader } from './savings.ts';
