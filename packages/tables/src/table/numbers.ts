export type DecimalMark = 'point' | 'comma';

/** What a column's plain numbers count, as a power of ten. */
export const UNITS = { plain: 0, percent: -2, perMille: -3, basisPoints: -4, thousands: 3, millions: 6 } as const;

export type Unit = keyof typeof UNITS;

const SUFFIXES: Record<string, Unit> = { '%': 'percent', '‰': 'perMille', bp: 'basisPoints', pb: 'basisPoints' };

const LONGEST_NUMBER = 100;

/** A sign, digits with their marks, an exponent and a unit. */
const PARTS = /^([-+]?) ?([\d.,](?:[\d.,' ]*[\d.,])?)(?:e([-+]?\d{1,3}))? ?(%|‰|bp|pb)?$/;

const DIGITS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*)(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d*))?$/,
};

export interface WrittenNumber {
  readonly value: number;
  /** The unit that the text carries, which `value` already takes into account. */
  readonly unit?: Unit;
}

const [MINUS, ZERO] = ['-', '0'].map((character) => character.charCodeAt(0));
const MARKS: Record<DecimalMark, number> = { point: '.'.charCodeAt(0), comma: ','.charCodeAt(0) };
/** So many digits make an exact double, as does their power of ten, so one division rounds them correctly. */
const EXACT_DIGITS = 15;

/** The quick way, for most cells: a minus or none, then digits, with at most one `mark` between two of them. */
export function plainNumber(text: string, mark?: DecimalMark): number | undefined {
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  /** 0 until the mark is passed. */
  let divisor = 0;
  for (let at = first; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + (code - ZERO);
      divisor *= 10;
    } else if (mark && code === MARKS[mark] && at > first && divisor === 0) divisor = 1;
    else return undefined;
  }
  if (text.length === first || divisor === 1) return undefined;
  if (text.length - first > EXACT_DIGITS) return Number(text.replace(',', '.'));
  return (first === 1 ? -digits : digits) / (divisor || 1);
}

/** Undefined if the text is no number with that decimal mark. */
export function parseNumber(text: string, mark: DecimalMark): WrittenNumber | undefined {
  const parts = text.length <= LONGEST_NUMBER && PARTS.exec(tidied(text));
  const digits = parts && DIGITS[mark].exec(parts[2]);
  if (!digits) return undefined;
  const [, sign, , exponent = 0, suffix] = parts;
  const [, whole, , fraction = ''] = digits;
  const unit: Unit | undefined = SUFFIXES[suffix];
  const value = Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}e${Number(exponent) + UNITS[unit ?? 'plain']}`);
  return Number.isFinite(value) ? { value, unit } : undefined;
}

/** Moves the decimal point rather than dividing, so that 1.1 percent has the same bits as 0.011. */
export function inUnit(value: number, unit: Unit): number {
  if (unit === 'plain' || !Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + UNITS[unit]}`);
}

/** The only mark with which the text is a number, if there is just one: `1,5` and `1,234.5` tell, `1,234` does not. */
export function markShownBy(text: string): DecimalMark | undefined {
  if (!/[.,]/.test(text)) return undefined;
  const [point, comma] = [parseNumber(text, 'point'), parseNumber(text, 'comma')];
  if (Boolean(point) === Boolean(comma)) return undefined;
  return point ? 'point' : 'comma';
}

/** Undoes typography and accountancy: wide digits, thin spaces, currency signs, (12) and 12- for -12. */
function tidied(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[€$£]/, '')
    .replace(/\s+/g, ' ')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .trim()
    .toLowerCase()
    .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2');
}
