/** Writes a number for a person, the same way whatever the machine's locale. */
export type Format = (value: number) => string;

function formatOf(options: Intl.NumberFormatOptions): Format {
  return new Intl.NumberFormat('en-US', { signDisplay: 'negative', ...options }).format;
}

export function fixed(decimals: number): Format {
  return formatOf({ minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** Of a fraction, with from `least` to `most` decimals. */
export function percent(least: number, most: number = least): Format {
  return formatOf({ style: 'percent', minimumFractionDigits: least, maximumFractionDigits: most });
}

export const whole: Format = fixed(0);

/** Up to `digits` significant digits, and never fewer than the whole part has. */
export function significant(digits: number): Format {
  return formatOf({ maximumSignificantDigits: digits, maximumFractionDigits: 0, roundingPriority: 'morePrecision' });
}

/** Such as "3 warnings", for a noun whose plural takes an s unless it is given. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${whole(count)} ${count === 1 ? noun : plural}`;
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function duration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const rounded = Math.round(seconds);
  if (rounded < 60) return `${rounded} s`;
  if (rounded < 3600) return `${Math.floor(rounded / 60)} min ${rounded % 60} s`;
  return `${Math.floor(rounded / 3600)} h ${Math.floor((rounded % 3600) / 60)} min`;
}

/** One unit and one number of decimals for all the amounts of a document, so that they compare at a glance. */
export interface Amounts {
  /** "million" or "billion"; absent when amounts are written in full. */
  readonly unit?: string;
  /** In the unit, which a table names once: "41.25". */
  readonly bare: Format;
  /** For a sentence: "41.25 million". */
  readonly spoken: Format;
  /** For an axis: in the unit, without trailing zeros. */
  readonly tick: Format;
  /** A table's title or an axis's label, with the unit: "Own funds (millions)". */
  titled(title: string): string;
}

const UNITS = [
  { unit: 'billion', size: 1e9, from: 1e10 },
  { unit: 'million', size: 1e6, from: 1e6 },
];

/** The decimals that give `typical` four significant digits. */
export function decimalsFor(typical: number): number {
  if (!(Number.isFinite(typical) && typical !== 0)) return 2;
  return Math.min(20, Math.max(0, 3 - Math.floor(Math.log10(Math.abs(typical)))));
}

export function amountsLike(typical: number): Amounts {
  const { unit, size = 1 } = UNITS.find(({ from }) => Math.abs(typical) >= from) ?? {};
  const digits = fixed(decimalsFor(typical / size));
  const short = significant(12);
  const bare: Format = (value) => digits(value / size);
  return {
    unit,
    bare,
    spoken: (value) => (unit ? `${bare(value)} ${unit}` : bare(value)),
    tick: (value) => short(value / size),
    titled: (title) => (unit ? `${title} (${unit}s)` : title),
  };
}
