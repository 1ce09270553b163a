import type { Submission } from '@tailgrid/contracts';
import { type Cell, counted, factsText, tableText, whole } from '@tailgrid/report';

const MOST_ROWS_SHOWN = 200;
const HASH_DIGITS_SHOWN = 12;

type Row = Record<string, Cell>;

/** What `inspectFile` found, for a terminal: its single values, then its rows or lists as a table. */
export function inspectionText(content: object): string {
  const entries = Object.entries(content);
  const facts = entries.flatMap(([label, value]) => (Array.isArray(value) ? [] : [{ label, value: String(value) }]));
  const lists = entries.filter((entry): entry is [string, Cell[]] => Array.isArray(entry[1]));
  const rows = 'rows' in content ? (content.rows as Row[]) : rowsOf(lists);
  return `${[factsText(facts), lists.length > 0 ? rowsText(rows) : ''].filter(Boolean).join('\n\n')}\n`;
}

function rowsOf(lists: readonly [string, Cell[]][]): Row[] {
  return (lists[0]?.[1] ?? []).map((_, i) => Object.fromEntries(lists.map(([name, list]) => [name, list[i]])));
}

function rowsText(rows: readonly Row[]): string {
  const shown = rows.slice(0, MOST_ROWS_SHOWN);
  const headings = [...new Set(shown.flatMap(Object.keys))];
  const table = tableText({
    columns: headings.map((heading) => ({ heading, format: String })),
    rows: shown.map((row) => headings.map((heading) => row[heading] ?? '')),
  });
  return `${table}\n\n${counted(rows.length, 'row')}${rows.length > shown.length ? '; --json gives them all' : ''}`;
}

/** What a valid run file holds, for a terminal. */
export function submissionText({ study, inputs }: Submission): string {
  const files = tableText({
    columns: [{ heading: 'Setting' }, { heading: 'File' }, { heading: 'Bytes', format: whole }, { heading: 'SHA-256' }],
    rows: inputs.map(({ setting, name, bytes, sha256 }) => [setting, name, bytes, sha256.slice(0, HASH_DIGITS_SHOWN)]),
  });
  return `A valid ${study} run.\n${inputs.length > 0 ? `\n${files}\n` : ''}`;
}
