export { RISK_FACTOR_NAMES, type RiskFactor, riskFactorSchema, type Stress, stressOf } from './risk-factors.ts';
export {
  type Bond,
  bondSchema,
  lapseTableSchema,
  type ModelPoint,
  modelPointSchema,
  mortalityTableSchema,
  type SavingsModel,
  savingsFields,
  savingsModelSchema,
} from './savings-model.ts';
