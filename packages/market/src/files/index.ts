export { curveSettingSchema } from './curve-fields.ts';
export { inspectCurve, readBasicCurve, readCurve } from './read-curve.ts';
