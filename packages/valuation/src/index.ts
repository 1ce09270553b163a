export { type ValuationRequest, valuationRequest } from './request.ts';
export { valuation } from './study.ts';
