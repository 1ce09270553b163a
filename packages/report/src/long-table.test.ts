import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import { csvChunks, csvOf } from './csv.ts';
import { parquetChunks } from './parquet.ts';

const columns = [{ heading: 'id', type: 'text' }, { heading: 'path', type: 'integer' }, { heading: '0.5' }];
const rowAt = (i) => [i === 89_999 ? 'é' : `=${i % 7}`, i, i % 5 === 0 ? undefined : 1 / (i + 2)];

function tableOf(rowCount) {
  const table = {
    columns,
    made: 0,
    *rows() {
      for (table.made = 0; table.made < rowCount; table.made++) yield rowAt(table.made);
    },
  };
  return table;
}

test('a streamed CSV file is the same text, even when its only accent comes last', () => {
  const table = tableOf(90_000);
  const text = [...csvChunks(table)].join('');
  expect(text.startsWith("\ufeffid,path,0.5\n'=0,0,\n'=1,1,0.3333333333333333\n")).toBe(true);
  expect(text === csvOf({ columns, rows: [...table.rows()] })).toBe(true);
});

test('a Parquet file is written before all its rows are made, and reads back to the same bits', async () => {
  const table = tableOf(90_000);
  const chunks = [];
  for await (const chunk of parquetChunks(table)) if (chunks.push(chunk) === 1) expect(table.made).toBeLessThan(90_000);
  const file = new Uint8Array(Buffer.concat(chunks)).buffer;
  expect(parquetMetadata(file).num_rows).toBe(90_000n);
  const rows = await parquetReadObjects({ file });
  for (const i of [0, 1, 83_333, 83_334, 89_999]) {
    const [id, path, value = null] = rowAt(i);
    expect(rows[i]).toEqual({ id, path, 0.5: value });
  }
});
