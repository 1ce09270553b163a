/** The years to name on an axis. */
export function yearTicks(records: readonly { readonly year: number }[]): number[] {
  const years = [...new Set(records.map(({ year }) => year))];
  const step = years.length > 50 ? 10 : years.length > 15 ? 5 : 1;
  return years.filter((year) => year === 1 || year % step === 0);
}
