export { curveSchema, discountFactor, yearlyDiscountFactors } from './curve.ts';
export { type RiskNeutralMarket, riskNeutralMarketSchema } from './risk-neutral-market.ts';
