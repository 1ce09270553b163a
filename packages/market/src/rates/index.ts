export { calibrateRates, fitErrorsOf } from './calibration.ts';
export { familyOf, freeParameters, nominalRatesOf, parametersOf } from './families.ts';
export { capWarnings } from './libor.ts';
export { lastYearOf, RatePath } from './model.ts';
export { type Quote, type QuoteSettings, quoteBookOf, quoteProblems, someOf, swaptionQuotesSchema } from './quotes.ts';
export { type RateSettings, rateModelKey, shiftFault, shiftOf, shiftSchema } from './settings.ts';
export {
  normalVolatility,
  pricesOf,
  type Swaption,
  swapOf,
  swaptionName,
} from './swaption.ts';
