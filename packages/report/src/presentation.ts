import type { DataTable, Fact, Report } from './document.ts';
import type { LongTable } from './long-table.ts';

/** How a study shows one finished run. What is common to all studies (digest, warnings, provenance) is added to it. */
export interface Presentation {
  /** The top level of result.json: small figures only. */
  readonly figures: object;
  /** The few settings that result.json repeats, such as the seed and the method. */
  readonly settings: object;
  /** The whole request, defaults and tables included, under the run file's names: what `diff` compares. */
  readonly request: object;
  /** Further JSON files for the output folder, by name. */
  readonly documents?: Readonly<Record<string, object>>;
  /** Files of bytes, by name, which are made in pieces as they are written. */
  readonly binaryFiles?: Readonly<Record<string, () => Iterable<Uint8Array>>>;
  readonly title: string;
  /** The lines of the summary on a terminal. */
  summary(): Fact[];
  /** One without rows is not written. */
  tables(): DataTable[];
  /** Tables that may have millions of cells. They are streamed to their files. */
  longTables?(): LongTable[];
  report(): Omit<Report, 'title' | 'footer'>;
}

/** Makes the presentation of the study that has this name. */
export interface Presenter {
  readonly name: string;
  present(request: unknown, result: unknown): Presentation;
}
