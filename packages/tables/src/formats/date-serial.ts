const DAY_MS = 86_400_000;
const DAYS_TO_YEAR_9999 = 2_957_000;

/** Spreadsheets count days from the end of 1899 (rightly so from March 1900), or on old Macs from 1904. */
export function dateOfSerial(serial: number, from1904: boolean): Date | undefined {
  if (!(serial >= 0 && serial <= DAYS_TO_YEAR_9999)) return undefined;
  return new Date((from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round(serial * DAY_MS));
}
