import { join } from 'node:path';
import type { Archive } from '@tailgrid/engine';
import { type KeptFile, REPORT_FILE, resultOf, summaryOf, writeOutputFolder } from '@tailgrid/library/outputs';
import { factsText, jsonText, printable } from '@tailgrid/report';

export interface DeliveryOptions {
  readonly out?: string;
  readonly json?: boolean;
}

/** Hands a finished run to the user: on standard output, and in the output folder if there is one. */
export async function deliver(archive: Archive, { out, json }: DeliveryOptions): Promise<void> {
  try {
    if (out !== undefined) noteKeptFiles(out, (await writeOutputFolder(archive, out)).kept);
  } finally {
    // A full disk must not cost the figures of a long run.
    process.stdout.write(json ? jsonText(resultOf(archive)) : summaryOf(archive));
  }
  if (!json) process.stdout.write(`\n${whereabouts(out)}\n`);
}

export function noteKeptFiles(out: string, kept: readonly KeptFile[]): void {
  for (const { name, keptAs } of kept) {
    const note = `${join(out, name)} was yours, or was changed since it was written: it is now ${keptAs}`;
    process.stderr.write(`note: ${printable(note)}\n`);
  }
}

function whereabouts(out: string | undefined): string {
  if (out === undefined) return 'No files were written. Add --out DIR for the report and the tables.';
  return factsText([
    { label: 'Report', value: join(out, REPORT_FILE) },
    { label: 'Figures', value: `${join(out, 'result.json')}, with tables.xlsx and the CSV tables beside it` },
  ]);
}
