import { dateOfParts, dateText, FIRST_DATE, LAST_DATE, partsOf } from './dates.ts';

/** By the Gregorian rule (Meeus 1991, chapter 8). */
function easterSunday(year: number): number {
  const [golden, century, rest] = [year % 19, Math.floor(year / 100), year % 100];
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const moon = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * Math.floor(rest / 4) - moon - (rest % 4)) % 7;
  return dateOfParts(year, 3, 22) + moon + toSunday - 7 * Math.floor((golden + 11 * moon + 22 * toSunday) / 451);
}

function closingDays(year: number): number[] {
  const [on, easter] = [(month: number, day: number): number => dateOfParts(year, month, day), easterSunday(year)];
  return [
    on(1, 1),
    on(12, 25),
    ...(year >= 2000 ? [easter - 2, easter + 1, on(5, 1), on(12, 26)] : []),
    ...([1998, 1999, 2001].includes(year) ? [on(12, 31)] : []),
  ];
}

/** The days on which the euro's payment system is closed. */
export function targetHolidays(): string[] {
  const [[first], [last]] = [partsOf(FIRST_DATE), partsOf(LAST_DATE)];
  return Array.from({ length: last - first + 1 }, (_, i) => closingDays(first + i).map(dateText)).flat();
}
