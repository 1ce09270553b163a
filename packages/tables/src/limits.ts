const MEBIBYTE = 1024 * 1024;

/** docs/run-files.md and docs/tables.md state these. */
export const LIMITS = {
  runFileBytes: MEBIBYTE,
  nesting: 32,
  /** In a run file, once its aliases are expanded. */
  values: 1_000_000,
  textFileBytes: 256 * MEBIBYTE,
  /** Of the parts of a workbook that are read, once unzipped. */
  workbookBytes: 256 * MEBIBYTE,
  rows: 2_000_000,
  columns: 16_384,
  cells: 40_000_000,
  /** The header of a table is among its first so many rows that are not empty. */
  headerRows: 50,
  /** Reading a table stops after so many. */
  problems: 1000,
} as const;

export const describeBytes = (bytes: number): string => `${Number((bytes / MEBIBYTE).toFixed(1))} MiB`;
