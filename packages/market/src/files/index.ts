export { curveSettingSchema } from './curve-fields.ts';
export { rateHistoryFields, readRateHistory } from './rate-history.ts';
export { inspectCurve, readBasicCurve, readCurve } from './read-curve.ts';
export { readScenarioTables, scenarioTablesFields } from './scenario-tables.ts';
