import { cellText, type Fact, type Table } from './document.ts';

/** What a terminal would obey, and what would reorder or break the text around it. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/u;
const GAP = '  ';

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line of text that does nothing but show. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escaped);
}

/** Indented JSON that is safe on a terminal: JSON.stringify escapes only the first 32 control characters. */
export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2).split('\n').map(printable).join('\n')}\n`;
}

/** A table aligned for a terminal, without a final line break. */
export function tableText({ columns, rows, totals = [] }: Table): string {
  const headings = columns.map(({ heading }) => printable(heading));
  const body = rows.map((row) => columns.map((column, i) => printable(cellText(row[i], column))));
  const widths = headings.map((heading, i) => widest([heading, ...body.map((cells) => cells[i])]));
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, i) => padded(cell, widths[i], columns[i].format ? 'right' : 'left'))
      .join(GAP)
      .trimEnd();
  const rule = line(widths.map((width) => '-'.repeat(width)));
  const lines = body.flatMap((cells, row) => (totals.includes(row) ? [rule, line(cells)] : [line(cells)]));
  return [line(headings), rule, ...lines].join('\n');
}

/** Labels and their values, aligned for a terminal, without a final line break. */
export function factsText(facts: readonly Fact[]): string {
  const labels = facts.map(({ label }) => printable(label));
  const width = widest(labels);
  return facts.map(({ value }, i) => padded(labels[i], width, 'left') + GAP + printable(value)).join('\n');
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}

function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
}

function padded(text: string, width: number, side: 'left' | 'right'): string {
  const padding = ' '.repeat(width - widthOf(text));
  return side === 'left' ? text + padding : padding + text;
}

/** Figures aligned on their last digit, each with its remark, if any, in brackets. */
export function alignedFacts(lines: readonly { label: string; figure: string; remark: string }[]): Fact[] {
  const width = Math.max(...lines.map(({ figure }) => figure.length));
  return lines.map(({ label, figure, remark }) => ({
    label,
    value: `${figure.padStart(width)}  ${remark && `(${remark})`}`.trimEnd(),
  }));
}
