import { normalQuantile } from '@tailgrid/numerics';

/** Of every interval that the study reports. */
export const CONFIDENCE = 0.95;

/** The standard errors in half of such an interval, for a normal error. */
export const CRITICAL_VALUE: number = normalQuantile((1 + CONFIDENCE) / 2);
