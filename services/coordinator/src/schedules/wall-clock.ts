const DAY_MS = 86_400_000;

/** The clock on the wall in a time zone. A wall time is held as the milliseconds at which UTC would show it. */
export class WallClock {
  readonly #offsetText: Intl.DateTimeFormat;

  constructor(timeZone: string) {
    this.#offsetText = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  }

  /** How far it is ahead of UTC a day before a moment, and a day after. They differ only around a change. */
  offsetsAround(ms: number): [before: number, after: number] {
    return [this.#offsetAt(ms - DAY_MS), this.#offsetAt(ms + DAY_MS)];
  }

  /** When it first shows a time; or, for a time that it skips, when it would have without the change. */
  momentOf(wallMs: number): number {
    const [before, after] = this.offsetsAround(wallMs);
    const shows = (offset: number): boolean => this.#offsetAt(wallMs - offset) === offset;
    return wallMs - (shows(before) || !shows(after) ? before : after);
  }

  #offsetAt(ms: number): number {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(this.#offsetText.format(ms)) ?? [];
    return (sign === '-' ? -60_000 : 60_000) * (60 * Number(hours) + Number(minutes));
  }
}
