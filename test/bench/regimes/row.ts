/** One of our figures beside that of Cortes (2023). */
export interface Row {
  readonly result: string;
  readonly thesis: string;
  readonly ours: string;
  /** Absent where the figure is only context. */
  readonly met?: boolean;
}

export function printRows(rows: readonly Row[]): void {
  for (const { result, thesis, ours, met } of rows)
    console.log(`| ${result} | ${thesis} | ${ours} | ${met === undefined ? '' : met ? 'met' : 'NOT MET'} |`);
}
