import { z } from 'zod';
import { screeningFields } from '../screening/plan.ts';

export const SEQUENTIAL_BUDGET = 300_000;

export const sequentialMethodSchema = z.strictObject(screeningFields(SEQUENTIAL_BUDGET));

export type SequentialMethod = z.output<typeof sequentialMethodSchema>;
