import { z } from 'zod';

export const modelsSchema = z.strictObject({});
