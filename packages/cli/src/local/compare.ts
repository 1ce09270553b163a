import { join } from 'node:path';
import { type CompareOptions, compare } from '@tailgrid/library/compare/compare';
import { comparisonText, writeComparison } from '@tailgrid/library/compare/outputs';
import { prepareOutputFolder, REPORT_FILE } from '@tailgrid/library/outputs';
import { jsonText, printable } from '@tailgrid/report';
import { type DeliveryOptions, noteKeptFiles } from '../deliver.ts';
import { ProgressDisplay } from '../progress-display.ts';

export async function compareCommand(file: string, options: CompareOptions & DeliveryOptions): Promise<void> {
  const { out, json } = options;
  if (out !== undefined) await prepareOutputFolder(out);
  const display = new ProgressDisplay();
  const comparison = await compare(file, { ...options, onProgress: display.update.bind(display) }).finally(() =>
    display.close(),
  );
  process.stdout.write(json ? jsonText(comparison) : comparisonText(comparison));
  if (out === undefined) return;
  noteKeptFiles(out, await writeComparison(comparison, out));
  if (!json) process.stdout.write(`\nReport  ${printable(join(out, REPORT_FILE))}\n`);
}
