import { type Cell, type GridRow, textOf } from '../formats/grid.ts';
import { quoted } from '../words.ts';
import type { Header } from './header.ts';

/** With words or a date after it, but no other figure: "Total 3.5% 2030" is a bond. */
const TOTAL_LABEL =
  /^(?:grand |sous.|sub.?)?(?:totals?|totaux|somme|sum)\b(?:\D*|\D*\b(?:au|at|of|fin|end)\b.*|\D*\d+[/.-]\d+[/.-]\d+\D*)$/i;
/** Totals are often rounded. */
const TOLERANCE = 1e-4;

type Fields = Record<string, unknown>;

const labelOf = ({ cells }: GridRow): Cell => cells.find((cell) => typeof cell === 'string' && TOTAL_LABEL.test(cell));
const hasWords = ({ cells }: GridRow): boolean =>
  cells.some((cell) => typeof cell === 'string' && /\p{L}{2}/u.test(cell));
const isSum = (value: unknown, sum: number): boolean =>
  value !== undefined && sum !== 0 && Math.abs(Number(value) - sum) <= TOLERANCE * Math.abs(sum);

/**
 * Finds rows of totals, which would double a table. A label is not proof enough, since Total also issues bonds: a figure
 * must be the sum of the rows above, of those since the last subtotal or, in the first row, of those below.
 * A row that has no label, among rows that have, needs two such figures.
 */
export class TotalsCheck {
  readonly #sums: { readonly field: string; all: number; group: number; latest?: number }[];
  #first?: { readonly row: GridRow; readonly fields: Fields };
  #previous?: GridRow;

  constructor({ found }: Header) {
    this.#sums = found.filter(({ kind }) => kind === 'number').map(({ field }) => ({ field, all: 0, group: 0 }));
  }

  /** To be given each row in turn. Says why it is a row of totals, if it is. */
  faultOf(row: GridRow, fields: Fields): string | undefined {
    const summed: string[] = [];
    for (const sum of this.#sums) {
      sum.latest = fields[sum.field] as number | undefined;
      if (isSum(sum.latest, sum.all) || isSum(sum.latest, sum.group)) summed.push(sum.field);
    }
    const afterSeveral = this.#previous !== this.#first?.row;
    const unlabelled = summed.length > 1 && afterSeveral && !hasWords(row) && hasWords(this.#previous as GridRow);
    const isTotals = summed.length > 0 && (unlabelled || labelOf(row) !== undefined);
    this.#first ??= { row, fields };
    this.#previous = row;
    for (const sum of this.#sums) {
      const value = isTotals ? 0 : (sum.latest ?? 0);
      sum.all += value;
      sum.group = isTotals ? 0 : sum.group + value;
    }
    return isTotals ? describe(row, summed[0]) : undefined;
  }

  /** To be asked once all rows are in. */
  faultOfFirst(): { readonly number: number; readonly message: string } | undefined {
    if (!this.#first || labelOf(this.#first.row) === undefined) return undefined;
    const { row, fields } = this.#first;
    const summed = this.#sums.find(({ field, all }) => isSum(fields[field], all - Number(fields[field])));
    return summed && { number: row.number, message: describe(row, summed.field) };
  }
}

function describe(row: GridRow, field: string): string {
  const label = labelOf(row);
  return `is a row of totals (${label === undefined ? 'no label' : quoted(textOf(label))}, with the sum of ${field}); remove it`;
}
