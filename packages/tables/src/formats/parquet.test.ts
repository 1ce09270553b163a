import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { scratchFolder } from '../../../../test/support/product.ts';
import { openSettings, readTable, tableShape } from '../index.ts';

const shape = tableShape(z.object({ id: z.string(), amount: z.number(), rate: z.number().optional() }));
const COLUMNS = { id: [9007199254740993n, 2n, 3n], amount: [1 / 3, -2e-300, 5], rate: [0.5, null, 0.5] };

function parquetOf(changes = {}, options = {}) {
  const columnData = Object.entries({ ...COLUMNS, ...changes }).map(([name, data]) => ({ name, data }));
  return Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 2, ...options }));
}

function read(bytes) {
  const file = join(scratchFolder(), 'table.parquet');
  writeFileSync(file, bytes);
  return readTable(openSettings({ file }, '.'), shape).value;
}

test.each([{}, { codec: 'GZIP', compressors: { GZIP: gzipSync } }])(
  'a Parquet table keeps every digit: %j',
  (options) => {
    expect(read(parquetOf({}, options))).toEqual([
      { id: '9007199254740993', amount: 1 / 3, rate: 0.5 },
      { id: '2', amount: -2e-300 },
      { id: '3', amount: 5, rate: 0.5 },
    ]);
  },
);

test('what cannot be read is named', () => {
  expect(() => read(parquetOf({ amount: [1.5, 2, Number.NaN] }))).toThrow(/table.parquet.*3.*amount.*NaN/);
  expect(() => read(parquetOf().subarray(0, 200))).toThrow('is a damaged Parquet file');
  expect(() => read(parquetOf({}, { codec: 'ZSTD', compressors: { ZSTD: (page) => page } }))).toThrow(
    'compressed with ZSTD',
  );
});
