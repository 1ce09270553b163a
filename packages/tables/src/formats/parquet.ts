import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { type ColumnMetaData, type Compressors, parquetMetadata, parquetSchema, type SchemaTree } from 'hyparquet';
import { readColumn } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { LIMITS } from '../limits.ts';
import { quoted } from '../words.ts';
import { badFile } from './bytes.ts';
import { type Cell, type GridRow, isEmpty } from './grid.ts';

const COMPRESSORS: Compressors = {
  GZIP: (page, maxOutputLength) => gunzipSync(page, { maxOutputLength }),
  BROTLI: (page, maxOutputLength) => brotliDecompressSync(page, { maxOutputLength }),
};
const CODECS = ['UNCOMPRESSED', 'SNAPPY', ...Object.keys(COMPRESSORS)];

/** The names of the columns as row 0, then the rows. Only one row group is held at a time. */
export function readParquet(file: string, bytes: Buffer): () => Iterable<GridRow> {
  const metadata = decoded(file, () => parquetMetadata(bytes));
  const root = decoded(file, () => parquetSchema(metadata));
  const nested = root.children.find(
    ({ children, element }) => children.length > 0 || element.repetition_type === 'REPEATED',
  );
  if (nested)
    throw badFile(file, `has lists or records in the column ${quoted(nested.element.name)}; save a flat table`);
  const rowCount = metadata.row_groups.reduce((count, group) => count + Number(group.num_rows), 0);
  if (rowCount > LIMITS.rows) throw badFile(file, `has ${rowCount} rows, and the limit is ${LIMITS.rows}`);
  if (rowCount * root.children.length > LIMITS.cells)
    throw badFile(file, `has more than ${LIMITS.cells} cells, the limit`);
  const codecs = metadata.row_groups.flatMap(({ columns }) =>
    columns.flatMap(({ meta_data }) => meta_data?.codec ?? []),
  );
  const unknown = codecs.find((codec) => !CODECS.includes(codec));
  if (unknown)
    throw badFile(file, `is compressed with ${unknown}; save it with Snappy, gzip, Brotli or no compression`);

  return function* rows() {
    yield { number: 0, cells: root.children.map(({ element }) => element.name.trim()) };
    let number = 0;
    for (const group of metadata.row_groups) {
      const count = Number(group.num_rows);
      const columns = decoded(file, () =>
        root.children.map((column, i) =>
          cellsOf(bytes, [root, column], group.columns[i].meta_data as ColumnMetaData, count),
        ),
      );
      for (let row = 0; row < count; row++) {
        const cells = columns.map((column) => column[row]);
        number++;
        if (!cells.every(isEmpty)) yield { number, cells };
      }
    }
  };
}

function decoded<Value>(file: string, decode: () => Value): Value {
  try {
    return decode();
  } catch (error) {
    throw badFile(file, `is a damaged Parquet file: ${(error as Error).message}`);
  }
}

/** hyparquet's main entry reads only asynchronously, which a run file's readers do not. */
function cellsOf(bytes: Buffer, schemaPath: SchemaTree[], chunk: ColumnMetaData, count: number): Cell[] {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const { buffer } = new Uint8Array(bytes.subarray(start, start + Number(chunk.total_compressed_size)));
  const { element } = schemaPath[1];
  const { data } = readColumn(
    { view: new DataView(buffer), offset: 0 },
    { groupStart: 0, groupRows: count, selectStart: 0, selectEnd: count },
    { ...chunk, pathInSchema: [element.name], element, schemaPath, parsers: DEFAULT_PARSERS, compressors: COMPRESSORS },
  );
  const cells = data.flatMap((page) => Array.from(page as ArrayLike<unknown>, cellOf));
  if (cells.length !== count) throw new Error(`${quoted(element.name)} has ${cells.length} values for ${count} rows`);
  return cells;
}

function cellOf(value: unknown): Cell {
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean' || Number.isFinite(value)) return value as boolean | number;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value;
  // A long identifier keeps its digits as text.
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : String(value).trim();
}
