import type { SensitivityColumn } from '@tailgrid/contracts';
import {
  checkedAt,
  derived,
  type Located,
  plainName,
  quoted,
  type Setting,
  type TableShape,
  TableSource,
  tableFields,
  tableSchema,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { MOST_COLUMNS } from '../request.ts';
import { nameSchema } from '../rules.ts';

const names = z.array(nameSchema).max(MOST_COLUMNS);

export const dataFields = {
  data: tableSchema(tableShape(z.strictObject({}))).optional(),
  inputs: names.optional().describe('The columns of data to use; by default, all but the outputs.'),
  categories: names.optional().describe('The inputs that hold names, not numbers.'),
};

/** Headers of columns that only name a row. */
const ROW_NAMES = ['', 'id'];

function namesIn(setting: Setting): string[] {
  return Array.isArray(setting.value) ? checkedAt(names.min(1), setting) : [checkedAt(nameSchema, setting)];
}

export function readData(settings: Setting): Located {
  const source = new TableSource(settings.at('data'), tableFields);
  const outputs = namesIn(settings.at('output'));
  const categories = checkedAt(dataFields.categories, settings.at('categories')) ?? [];
  const inputs = checkedAt(dataFields.inputs, settings.at('inputs')) ?? otherHeaders(source, outputs);
  if (inputs.length === 0) throw source.setting.refusal('has no column for an input');
  if (inputs.length > MOST_COLUMNS)
    throw source.setting.refusal(
      `has ${inputs.length} inputs, and the limit is ${MOST_COLUMNS}; choose some with inputs`,
    );
  const stranger = categories.find((name) => !inputs.includes(name));
  if (stranger) throw settings.at('categories').refusal(`${quoted(stranger)} is not an input`);

  const rows = source.read(shapeOf([...inputs, ...outputs], categories, source.setting)).value;
  const columnOf = (name: string): SensitivityColumn => {
    const cells = rows.map((row) => row[name]);
    return categories.includes(name)
      ? categorised(name, cells as string[])
      : { name, values: cells as number[], labels: [] };
  };
  return derived(source.setting, { inputs: inputs.map(columnOf), outputs: outputs.map(columnOf) }, () => []);
}

function shapeOf(
  columns: readonly string[],
  categories: readonly string[],
  data: Setting,
): TableShape<Record<string, unknown>> {
  const reserved = columns.find((name) => name in Object.prototype);
  if (reserved) throw data.refusal(`a column cannot be named ${quoted(reserved)}; rename it`);
  const numbers = columns.filter((name) => !categories.includes(name));
  return tableShape(
    z.strictObject(Object.fromEntries(columns.map((name) => [name, numbers.includes(name) ? z.number() : nameSchema]))),
    Object.fromEntries(numbers.map((name) => [name, { rate: true }])),
  );
}

function otherHeaders(source: TableSource, outputs: readonly string[]): string[] {
  const { columns = {}, ignore = [] } = source.options;
  const { headers } = source.peek(shapeOf(outputs, [], source.setting));
  const renamed = (header: string): string =>
    Object.keys(columns).find((name) => plainName(String(columns[name])) === plainName(header)) ?? header;
  const left = [...ROW_NAMES, ...outputs, ...ignore].map((name) => plainName(String(name)));
  return headers.map(renamed).filter((name) => !left.includes(plainName(name)));
}

function categorised(name: string, cells: readonly string[]): SensitivityColumn {
  const places = new Map([...new Set(cells)].map((label, place) => [label, place]));
  return { name, values: cells.map((cell) => places.get(cell) as number), labels: [...places.keys()] };
}
