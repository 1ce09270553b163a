export { curveSettingSchema } from './curve-fields.ts';
export { inspectCurve, readCurve } from './read-curve.ts';
