import { LIMITS } from '../limits.ts';
import { badFile } from './bytes.ts';
import type { GridRow } from './grid.ts';

/** The comma comes last, since a file with another delimiter may be full of decimal commas. */
export const DELIMITERS = ['\t', ';', '|', ','] as const;

/** Excel's way to state the delimiter. */
const SEP_LINE = /^"?sep=(.)"?\n/i;
const SAMPLE_CHARACTERS = 65_536;
const QUOTE = '"';

/** What cuts the most lines into the same number of cells, or else into more. A comma before a space is prose. */
export function delimiterOf(text: string): string {
  const stated = SEP_LINE.exec(text);
  if (stated) return stated[1];
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(/"[^"]*"|, /g, 'text')
    .split('\n');
  const cuts = DELIMITERS.flatMap((delimiter) => {
    const linesByWidth = new Map<number, number>();
    for (const { length } of lines.map((line) => line.split(delimiter))) {
      if (length > 1) linesByWidth.set(length, (linesByWidth.get(length) ?? 0) + 1);
    }
    return Array.from(linesByWidth, ([width, count]) => ({ delimiter, width, count }));
  });
  const [best] = cuts.sort((a, b) => b.count - a.count || b.width - a.width);
  return best && (best.count > 1 || lines.filter(Boolean).length === 1) ? best.delimiter : ',';
}

/**
 * The rows that are not empty, with their cells trimmed, one at a time. Quoting is that of RFC 4180; a quote inside an
 * unquoted cell is text. csv-parse is eight times slower below a title, as it builds an error for each wider row.
 */
export function* csvRows(file: string, text: string, delimiter: string): Iterable<GridRow> {
  let cellsRead = 0;
  for (let start = 0, number = 1; start < text.length; number++) {
    let end = lineEnd(text, start);
    const line = text.slice(start, end);
    let cells: string[];
    if (line.includes(QUOTE)) {
      const record = quotedRecord(text, start, delimiter);
      if (!record) throw badFile(file, 'a quoted cell is not closed, or text follows its closing quote', number);
      ({ cells, end } = record);
    } else cells = line.split(delimiter, LIMITS.columns + 1);
    start = end + 1;
    cellsRead += cells.length;
    if (cells.length > LIMITS.columns)
      throw badFile(file, `has more than ${LIMITS.columns} columns, the limit`, number);
    if (cellsRead > LIMITS.cells) throw badFile(file, `has more than ${LIMITS.cells} cells, the limit`);
    for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
    if (cells.some(Boolean)) yield { number, cells };
  }
}

function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

/** Undefined if its quotes are malformed. */
function quotedRecord(text: string, start: number, delimiter: string): { cells: string[]; end: number } | undefined {
  const endsCell = (at: number): boolean => at >= text.length || text[at] === delimiter || text[at] === '\n';
  const cells: string[] = [];
  for (let at = start; ; at++) {
    while (text[at] === ' ') at++;
    const first = at;
    if (text[at] === QUOTE) {
      do {
        at = text.indexOf(QUOTE, at + 1) + 1;
        if (at === 0) return undefined;
      } while (text[at] === QUOTE);
      cells.push(text.slice(first + 1, at - 1).replaceAll('""', QUOTE));
      while (text[at] === ' ') at++;
      if (!endsCell(at)) return undefined;
    } else {
      while (!endsCell(at)) at++;
      cells.push(text.slice(first, at));
    }
    if (text[at] !== delimiter || cells.length > LIMITS.columns) return { cells, end: at };
  }
}
