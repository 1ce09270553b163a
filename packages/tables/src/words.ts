const MOST_CHARACTERS_SHOWN = 60;
const MOST_NAMES_SHOWN = 60;

/** A name without its case, accents, spaces and punctuation: "Durée_restante" and "duree restante" are one name. */
export function plainName(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** A user's text, made safe for a terminal. */
export function printable(text: string, mostCharacters: number = MOST_CHARACTERS_SHOWN): string {
  const short = text.length > mostCharacters ? `${text.slice(0, mostCharacters)}…` : text;
  return short.replace(/[\p{Cc}\p{Cf}]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export const quoted = (text: string): string => `"${printable(text)}"`;

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMES_SHOWN).map((name) => printable(name));
  return [...shown, ...(names.length > shown.length ? [`and ${names.length - shown.length} more`] : [])].join(', ');
}

/** The known name that takes the fewest keystrokes to reach. */
function nearest(name: string, known: readonly string[]): string | undefined {
  const distances = known.map((candidate) => editDistance(name, candidate));
  return known[distances.indexOf(Math.min(...distances))];
}

/** Whether `name` is likelier a slip for `known` than another word. */
export function isSlipFor(name: string, known: string): boolean {
  const { length } = plainName(known);
  const slips = length < 4 ? 0 : length < 7 ? 1 : 2;
  return Math.abs(plainName(name).length - length) <= slips && editDistance(name, known) <= slips;
}

/** Such as `did you mean seed? Known: seed, level`. */
export function suggestion(name: string, known: readonly string[]): string {
  const best = nearest(name, known);
  return best === undefined ? 'none is known here' : `did you mean ${printable(best)}? Known: ${listed(known)}`;
}

/** Insertions, deletions, replacements and swaps of neighbours, between plain names. */
function editDistance(one: string, other: string): number {
  const [a, b] = [one, other].map((text) => plainName(text.slice(0, 2 * MOST_CHARACTERS_SHOWN)));
  const costs = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    costs.push([i]);
    for (let j = 1; j <= b.length; j++) {
      const replace = costs[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? costs[i - 2][j - 2] + 1 : replace;
      costs[i][j] = Math.min(replace, swap, costs[i - 1][j] + 1, costs[i][j - 1] + 1);
    }
  }
  return costs[a.length][b.length];
}
