import {
  derived,
  givesTable,
  grouped,
  type Located,
  type Setting,
  TableSource,
  tableFields,
  tableSchema,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { name } from '../loans/fields.ts';
import { lossFields, MOST_SECTORS, sectorCorrelation } from '../settings.ts';

const LABEL = { sector: { label: true } };
const sectorsShape = tableShape(z.object({ sector: name }), LABEL);

export const lossFileFields = lossFields.omit({ sectorMatrix: true }).extend({
  sectorCorrelation: z
    .union([sectorCorrelation, tableSchema(sectorsShape)])
    .optional()
    .describe('One number for every pair of sectors, or a table with a row and a column for each.'),
});

export function readLosses(setting: Setting): Located {
  const { sectorCorrelation: matrix, ...rest } = setting.parts(Object.keys(lossFileFields.shape));
  return matrix && givesTable(matrix) ? grouped(setting, { ...rest, sectorMatrix: readMatrix(matrix) }) : setting;
}

/** Its columns may come in another order than its rows. */
function readMatrix(setting: Setting): Located {
  const source = new TableSource(setting, tableFields);
  if (source.options.rows?.length === 0) throw setting.refusal('has no rows');
  const { headers } = source.peek(sectorsShape);
  const [, ...sectors] = headers.includes('sector')
    ? ['sector', ...headers.filter((text) => text !== 'sector')]
    : headers;
  if (sectors.length > MOST_SECTORS) throw setting.refusal(`has more than ${MOST_SECTORS} sectors, the limit`);
  const columns = Object.fromEntries(sectors.filter(Boolean).map((sector) => [sector, sectorCorrelation]));
  const table = source.read(tableShape(z.object({ ...columns, sector: name }), LABEL));
  const rows = table.value as Record<string, string | number>[];
  const names = rows.map(({ sector }) => String(sector));
  const stray = [...names, ...Object.keys(columns)].find(
    (sector) => !(names.includes(sector) && sectors.includes(sector)),
  );
  if (stray !== undefined) throw setting.refusal(`must have both a row and a column for ${JSON.stringify(stray)}`);
  const matrix = rows.map((row, i) => ({ sector: names[i], correlations: names.map((sector) => row[sector]) }));
  return derived(table, matrix, ([row]) => [row]);
}
