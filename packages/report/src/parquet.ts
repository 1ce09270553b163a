import type { SchemaElement } from 'hyparquet-writer';
import { type LongTable, rowGroups, type TypedColumn } from './long-table.ts';

/** What is held in memory at once. */
const CELLS_IN_ROW_GROUP = 250_000;

const STORED_AS = {
  number: { type: 'DOUBLE' },
  integer: { type: 'INT32' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
} as const;

function elementOf({ heading, type }: TypedColumn): SchemaElement {
  return { name: heading, repetition_type: 'OPTIONAL', ...STORED_AS[type ?? 'number'] };
}

/** A Parquet file, one row group at a time. An empty cell is null. */
export async function* parquetChunks(table: LongTable): AsyncIterable<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const { columns } = table;
  const writer = new ByteWriter();
  const taken = (): Uint8Array => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  const schema = [{ name: 'root', num_children: columns.length }, ...columns.map(elementOf)];
  const file = new ParquetWriter({ writer, schema });
  for (const group of rowGroups(table, CELLS_IN_ROW_GROUP)) {
    const columnData = columns.map(({ heading, type }, i) => ({
      name: heading,
      data: group.map((row) => row[i] ?? null),
      // Simulated numbers neither repeat nor compress, and trying costs most of the time.
      ...(type === undefined && { encoding: 'PLAIN' as const, codec: 'UNCOMPRESSED' as const }),
    }));
    await file.write({ columnData, rowGroupSize: group.length });
    yield taken();
  }
  await file.finish();
  yield taken();
}
