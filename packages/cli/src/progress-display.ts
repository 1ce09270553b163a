import type { Progress } from '@tailgrid/engine';
import { duration } from '@tailgrid/report';

export interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const BAR_WIDTH = 20;
const TERMINAL_INTERVAL_MS = 100;
const PLAIN_INTERVAL_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** A bar on a terminal, and a plain line now and then anywhere else. */
export class ProgressDisplay {
  readonly #screen: Screen;
  readonly #now: () => number;
  /** The rate is measured from here, since a run may be joined or resumed halfway. */
  #first?: { readonly at: number; readonly workDone: number };
  #shownAt = -Infinity;

  constructor(screen: Screen = process.stderr, now: () => number = () => performance.now()) {
    this.#screen = screen;
    this.#now = now;
  }

  update(progress: Progress): void {
    const at = this.#now();
    const { isTTY, columns } = this.#screen;
    if (progress.workDone > 0) this.#first ??= { at, workDone: progress.workDone };
    if (at - this.#shownAt < (isTTY ? TERMINAL_INTERVAL_MS : PLAIN_INTERVAL_MS)) return;
    this.#shownAt = at;
    const share = progress.workPlanned > 0 ? Math.min(1, progress.workDone / progress.workPlanned) : 0;
    const text = [`${Math.floor(100 * share)}%`, ...this.#pace(progress, at), progress.label].join(' | ');
    const bar = '█'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    this.#screen.write(isTTY ? CLEAR_LINE + `${bar} ${text}`.slice(0, (columns || 80) - 1) : `${text}\n`);
  }

  close(): void {
    if (this.#screen.isTTY) this.#screen.write(CLEAR_LINE);
  }

  #pace({ workDone, workPlanned, workUnit }: Progress, at: number): string[] {
    if (!this.#first || workDone <= this.#first.workDone || at - this.#first.at < 1000) return [];
    const rate = ((workDone - this.#first.workDone) / (at - this.#first.at)) * 1000;
    return [`${compact.format(rate)} ${workUnit}/s`, `${duration(Math.max(0, workPlanned - workDone) / rate)} left`];
  }
}
