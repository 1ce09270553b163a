import { dateOfSerial } from '../formats/date-serial.ts';
import { plainName } from '../words.ts';

export type DateOrder = 'dayFirst' | 'monthFirst';

const MONTHS = [
  ['january', 'janvier'],
  ['february', 'fevrier'],
  ['march', 'mars'],
  ['april', 'avril'],
  ['may', 'mai'],
  ['june', 'juin'],
  ['july', 'juillet'],
  ['august', 'aout'],
  ['september', 'septembre'],
  ['october', 'octobre'],
  ['november', 'novembre'],
  ['december', 'decembre'],
];

const MIDNIGHT = /[T ]0?0:00(?::00(?:\.0+)?)?Z?$/;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const DOTTED = /^(\d\d?)\.(\d\d?)\.(\d{4})$/;
const YEAR_LAST = /^(\d\d?)[-/](\d\d?)[-/](\d{4})$/;
const DAY_THEN_NAME = /^(\d\d?)(?:er|st|nd|rd|th)?[- ]?([\p{L}\p{M}]{3,})[-., ]*(\d{4})$/u;
const NAME_THEN_DAY = /^([\p{L}\p{M}]{3,})[. ]+(\d\d?)(?:st|nd|rd|th)?[, ]+(\d{4})$/u;
/** A spreadsheet's count of days, from 1927 to 2173. A shorter number is likelier a year. */
const SERIAL = /^\d{5}$/;

/** As YYYY-MM-DD; undefined if the text is no date in that order. A year needs its four digits. */
export function parseDate(written: string, order: DateOrder): string | undefined {
  const text = written.replace(MIDNIGHT, '');
  if (SERIAL.test(text)) return dateOfSerial(Number(text), false)?.toISOString().slice(0, 10);
  const spellings: [RegExp, (parts: string[]) => (string | number)[]][] = [
    [YEAR_FIRST, (parts) => parts],
    [COMPACT, (parts) => parts],
    [DOTTED, ([day, month, year]) => [year, month, day]],
    [YEAR_LAST, ([first, second, year]) => (order === 'dayFirst' ? [year, second, first] : [year, first, second])],
    [DAY_THEN_NAME, ([day, month, year]) => [year, monthNamed(month), day]],
    [NAME_THEN_DAY, ([month, day, year]) => [year, monthNamed(month), day]],
  ];
  for (const [pattern, yearMonthDay] of spellings) {
    const match = pattern.exec(text);
    if (!match) continue;
    const [year, month, day] = yearMonthDay(match.slice(1)).map(Number);
    const date = new Date(Date.UTC(year, month - 1, day));
    const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
    return exists ? date.toISOString().slice(0, 10) : undefined;
  }
  return undefined;
}

/** The only order in which the text is a date, if there is just one. */
export function orderShownBy(text: string): DateOrder | undefined {
  const [dayFirst, monthFirst] = [parseDate(text, 'dayFirst'), parseDate(text, 'monthFirst')];
  if (Boolean(dayFirst) === Boolean(monthFirst)) return undefined;
  return dayFirst ? 'dayFirst' : 'monthFirst';
}

/** From 1; 0 if the word begins the name of no month, or of two. */
function monthNamed(word: string): number {
  const start = plainName(word);
  const fitting = MONTHS.filter((names) => names.some((name) => name.startsWith(start)));
  return fitting.length === 1 ? MONTHS.indexOf(fitting[0]) + 1 : 0;
}
