import { plainName, quoted, type Setting, suggestion } from '@tailgrid/tables';

/** Where the regulator's names, which have changed over the years, differ from Unicode's. */
const SYNONYMS = new Map([
  ['eur', 'euro'],
  ['czechrepublic', 'czechia'],
  ['turkey', 'turkiye'],
  ['hongkongsarchina', 'hongkong'],
]);

const regions = new Intl.DisplayNames('en', { type: 'region' });

/** The same for a country's name and for its two-letter code. */
function countryKey(text: string): string {
  const name = plainName(/^[a-z]{2}$/i.test(text) ? (regions.of(text.toUpperCase()) ?? text) : text);
  return SYNONYMS.get(name) ?? name;
}

export const isEuro = (text: string): boolean => countryKey(text) === 'euro';

/** The position among `headers` of the country that the curve's settings name. */
export function countryColumn(curve: Setting, headers: readonly string[]): number {
  const setting = curve.at('country');
  const wanted = String(setting.value ?? 'Euro');
  const column = headers.findIndex((header) => header !== '' && countryKey(header) === countryKey(wanted));
  if (column >= 0) return column;
  throw setting.refusal(`the file has no curve for ${quoted(wanted)}; ${suggestion(wanted, headers.filter(Boolean))}`);
}
