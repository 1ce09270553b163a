export { savingsInspectors } from './inspectors.ts';
export { savingsReader } from './savings.ts';
