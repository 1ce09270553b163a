export { type CapitalRequest, capitalRequest, capitalRequestSchema } from './request.ts';
