// A date is a count of days from 1970-01-01, so that no clock or time zone has a say.

const FIRST_YEAR = 1900;
const LAST_YEAR = 2199;
const ZERO = '0'.charCodeAt(0);

/** Counted from March, so that a leap day ends its year. */
export function dateOfParts(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469;
}

export const FIRST_DATE: number = dateOfParts(FIRST_YEAR, 1, 1);
export const LAST_DATE: number = dateOfParts(LAST_YEAR, 12, 31);
export const DATE_RANGE = `must be in the years ${FIRST_YEAR} to ${LAST_YEAR}`;

export const isInRange = (date: number): boolean => date >= FIRST_DATE && date <= LAST_DATE;

/** From YYYY-MM-DD. */
export function dateOf(text: string): number {
  const pair = (at: number): number => 10 * (text.charCodeAt(at) - ZERO) + text.charCodeAt(at + 1) - ZERO;
  return dateOfParts(100 * pair(0) + pair(2), pair(5), pair(8));
}

export function partsOf(date: number): [year: number, month: number, day: number] {
  let year = 1971 + Math.floor(date / 365.2425);
  while (dateOfParts(year, 1, 1) > date) year--;
  let month = 12;
  while (dateOfParts(year, month, 1) > date) month--;
  return [year, month, date - dateOfParts(year, month, 1) + 1];
}

/** As YYYY-MM-DD. */
export function dateText(date: number): string {
  return partsOf(date)
    .map((part) => String(part).padStart(2, '0'))
    .join('-');
}

export function endOfMonth(date: number): number {
  const [year, month] = partsOf(date);
  return (month === 12 ? dateOfParts(year + 1, 1, 1) : dateOfParts(year, month + 1, 1)) - 1;
}

/** A day that the month lacks gives its last. */
export function addMonths(date: number, months: number): number {
  const [year, month, day] = partsOf(date);
  const count = 12 * year + month - 1 + months;
  const first = dateOfParts(Math.floor(count / 12), (count % 12) + 1, 1);
  return Math.min(first + day - 1, endOfMonth(first));
}

/** 29 February gives the 28th. */
export const yearBefore = (date: number): number => addMonths(date, -12);

export function isWeekend(date: number): boolean {
  // 1970-01-03 was a Saturday.
  return (((date - 2) % 7) + 7) % 7 < 2;
}

/** How many of some rising numbers are at most `limit`. */
export function countUpTo(rising: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rising[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
