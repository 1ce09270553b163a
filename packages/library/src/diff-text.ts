import { counted, percent, printable, significant, tableText } from '@tailgrid/report';
import type { Scalar } from './changes.ts';
import type { MovedSetting, Movement, RunDiff } from './diff.ts';

const MOST_ROWS_FOR_SETTING = 8;
const MOST_LONE_FIGURES = 3;
const HASH_DIGITS_SHOWN = 12;
const ABSENT = '(none)';

/** A comparison of two runs, for a terminal. */
export function diffText(diff: RunDiff): string {
  const { files, inputs, figures, warnings } = diff;
  const parts = [
    printable(findingOf(diff)),
    movementTable('File', files.map(fileRow)),
    movementTable('Input', inputs.flatMap(settingRows)),
    movementTable('Figure', figureRows(figures), 'Change', '%'),
    [
      ...warnings.removed.map((warning) => `Warning gone: ${printable(warning)}`),
      ...warnings.added.map((warning) => `New warning: ${printable(warning)}`),
    ].join('\n'),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

function findingOf({ sameDigest, inputs, figures, engineVersion: { before, after } }: RunDiff): string {
  const moved = inputs.reduce((sum, { count }) => sum + count, 0);
  const ofInputs = moved === 0 ? 'The inputs are the same.' : `${counted(moved, 'input')} moved.`;
  const ofFigures =
    figures.length > 0 ? `${counted(figures.length, 'figure')} moved.` : 'Only figures in the long tables moved.';
  const ofEngine = before === after ? '' : ` The engine went from ${before} to ${after}.`;
  return `${ofInputs} ${sameDigest ? 'The figures are the same, to the last bit.' : ofFigures}${ofEngine}`;
}

function movementTable(subject: string, rows: readonly string[][], ...more: string[]): string {
  if (rows.length === 0) return '';
  const values = ['Before', 'After', ...more].map((heading) => ({ heading, format: String }));
  return tableText({ columns: [{ heading: subject }, ...values], rows });
}

function fileRow({ name, before, after }: Movement): string[] {
  const length = name.endsWith('.sha256') ? HASH_DIGITS_SHOWN : undefined;
  return [name, ...[before, after].map((value) => String(value ?? ABSENT).slice(0, length))];
}

function settingRows({ setting, count, changes }: MovedSetting): string[][] {
  const rows = changes
    .slice(0, MOST_ROWS_FOR_SETTING)
    .map(({ name, before, after }) => [name, ...toldApart(before, after)]);
  return count > rows.length ? [...rows, [`and ${counted(count - rows.length, 'more value')} in ${setting}`]] : rows;
}

/** Those that both runs have come first, and in full. */
function figureRows(figures: readonly Movement[]): string[][] {
  const inBoth = ({ before, after }: Movement): boolean => before !== undefined && after !== undefined;
  const lone = figures.filter((figure) => !inBoth(figure));
  const rows = [...figures.filter(inBoth), ...lone.slice(0, MOST_LONE_FIGURES)].map(figureRow);
  const left = lone.length - MOST_LONE_FIGURES;
  return left > 0 ? [...rows, [`and ${left} more that only one run has`]] : rows;
}

function figureRow({ name, before, after }: Movement): string[] {
  const row = [name, ...toldApart(before, after)];
  if (typeof before !== 'number' || typeof after !== 'number') return row;
  const change = after - before;
  const sign = change > 0 ? '+' : '-';
  const relative = before === 0 ? '' : sign + percent(2)(Math.abs(change / before));
  return [...row, sign + significant(4)(Math.abs(change)), relative];
}

/** Six digits, or all of them if the two would look alike. */
function toldApart(...values: [Scalar | undefined, Scalar | undefined]): string[] {
  const rounded = values.map((value) => (typeof value === 'number' ? significant(6)(value) : String(value ?? ABSENT)));
  return rounded[0] === rounded[1] ? values.map(String) : rounded;
}
