import { savingsInspectors } from '@tailgrid/alm/files';
import { InvalidInput } from '@tailgrid/contracts';
import { inspectCurve } from '@tailgrid/market/files';
import { openSettings, plainName, quoted, type Setting, suggestion } from '@tailgrid/tables';
import type { LoadOptions } from './run-files.ts';

const inspectors: Record<string, (setting: Setting) => object> = { curve: inspectCurve, ...savingsInspectors };

export interface InspectOptions extends LoadOptions {
  /** The kind of table, such as `curve` or `mortality`. */
  readonly as: string;
}

export interface Inspection {
  /** `{maturities, rates}` for a curve, `{ages, qx}` for mortality, `{rows}` for most others. */
  readonly content: object;
  readonly warnings: string[];
}

/** Reads one file as a run would. `set` gives the settings of its table, such as `country=Japan`. */
export async function inspectFile(file: string, { as, set }: InspectOptions): Promise<Inspection> {
  const kinds = Object.keys(inspectors);
  const kind = kinds.find((known) => plainName(known) === plainName(as));
  if (!kind) throw new InvalidInput({ field: '--as', message: `${quoted(as)} is unknown; ${suggestion(as, kinds)}` });
  const setting = openSettings({ file }, '.', set);
  return { content: inspectors[kind](setting), warnings: [...setting.reading.warnings] };
}
