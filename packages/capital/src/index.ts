export { type CapitalRequest, capitalRequest, capitalRequestSchema } from './request.ts';
export { capital } from './study.ts';
