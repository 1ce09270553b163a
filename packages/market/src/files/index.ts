export { curveSettingSchema } from './curve-fields.ts';
export { economySettingFields, readEconomy } from './economy.ts';
export { rateHistoryFields, readRateHistory } from './rate-history.ts';
export { readRiskNeutral, riskNeutralSettingSchema } from './rate-model.ts';
export { inspectCurve, readBasicCurve, readCurve } from './read-curve.ts';
export { readScenarioTables, ScenarioFiles, scenarioTablesFields } from './scenario-tables.ts';
export { readSwaptionQuotes, swaptionsSettingSchema } from './swaption-quotes.ts';
export { tenorOfHeader } from './tenor-headers.ts';
