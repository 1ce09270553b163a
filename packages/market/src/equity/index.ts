export { blackVega, blackVolatility, isFreeOfArbitrage } from './black.ts';
export { calibrateVolatility, startFor, volatilityPricer } from './calibration.ts';
export { smileOf } from './smile.ts';
