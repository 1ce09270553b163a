import { checkedAt, derived, isGroup, type Located, type Setting } from '@tailgrid/tables';
import { z } from 'zod';
import { nameSchema } from '../rules.ts';
import type { SweptOutput } from '../sweep/request.ts';

const figureSchema = z.strictObject({ name: nameSchema.optional(), figure: nameSchema });

const cellSchema = z.strictObject({
  name: nameSchema.optional(),
  table: nameSchema,
  column: nameSchema,
  row: z.record(z.string(), z.union([z.string(), z.number()], { error: 'must be a number or text' })).default({}),
});

const oneOutput = z.union([nameSchema, figureSchema, cellSchema]);

export const outputField = z.union([oneOutput, z.array(oneOutput)]);

/** Of a sweep. */
export function readOutputs(setting: Setting): Located<SweptOutput[]> {
  if (!Array.isArray(setting.value)) return derived(setting, [readOutput(setting)], (path) => path.slice(1));
  return derived(
    setting,
    setting.value.map((_, i) => readOutput(setting.at(i))),
  );
}

function readOutput(setting: Setting): SweptOutput {
  if (!isGroup(setting.value)) {
    const figure = checkedAt(nameSchema, setting);
    return { name: figure, figure, row: [] };
  }
  if (setting.at('figure').given) {
    const { figure, name = figure } = checkedAt(figureSchema, setting);
    return { name, figure, row: [] };
  }
  const { table, column, name = column, row } = checkedAt(cellSchema, setting);
  return {
    name,
    figure: column,
    table: table.replace(/\.csv$/, ''),
    row: Object.entries(row).map(([heading, value]) => ({ column: heading, value: String(value) })),
  };
}
