import { join } from 'node:path';
import {
  applyProxy,
  fitFigures,
  fitProxy,
  PROXY_FILE,
  type ProxyFitSettings,
  prepareFitFolder,
  proxyFitText,
  proxyValuesCsv,
  proxyValuesText,
  writeFitFolder,
} from '@tailgrid/library/proxy';
import {
  explainProxy,
  prepareExplanationFolder,
  proxyExplanationFigures,
  proxyExplanationText,
  writeExplanationFolder,
} from '@tailgrid/library/proxy-explanation';
import { jsonText, printable } from '@tailgrid/report';
import { noteKeptFiles } from '../deliver.ts';

interface TableOptions {
  readonly set?: string[];
  readonly json?: boolean;
}

interface FitOptions extends TableOptions, Pick<ProxyFitSettings, 'column' | 'kind'> {
  readonly test?: string;
  readonly testOwnFunds?: string;
  readonly out?: string;
}

const tableAt = (file: string | undefined): object | undefined => (file === undefined ? undefined : { file });

export async function fitCommand(factors: string, ownFunds: string | undefined, options: FitOptions): Promise<void> {
  const { column, kind, test, testOwnFunds, out, set, json } = options;
  if (out !== undefined) await prepareFitFolder(out);
  const testTables = { factors: { file: test }, ownFunds: tableAt(testOwnFunds) };
  const fitted = await fitProxy(
    {
      factors: { file: factors },
      ownFunds: tableAt(ownFunds),
      column,
      kind,
      test: (test ?? testOwnFunds) === undefined ? undefined : testTables,
    },
    { set },
  );
  if (out !== undefined) noteKeptFiles(out, await writeFitFolder(fitted, out));
  warn(fitted.warnings);
  const whereabouts =
    out === undefined
      ? 'The proxy was not saved. Add --out DIR to keep it.'
      : `Saved as ${printable(join(out, PROXY_FILE))}, with report.html beside it.`;
  process.stdout.write(json ? jsonText(fitFigures(fitted)) : `${proxyFitText(fitted)}\n${whereabouts}\n`);
}

export async function applyCommand(
  proxy: string,
  file: string,
  { set, json, csv }: TableOptions & { readonly csv?: boolean },
): Promise<void> {
  const applied = await applyProxy(proxy, { file }, { set });
  const { values, units, warnings } = applied;
  warn(warnings);
  process.stdout.write(json ? jsonText(applied) : csv ? proxyValuesCsv(values) : proxyValuesText(values, units));
}

export async function explainCommand(
  proxy: string,
  file: string | undefined,
  { points, out, set, json }: TableOptions & { readonly points?: string; readonly out?: string },
): Promise<void> {
  if (out !== undefined) await prepareExplanationFolder(out);
  const explanation = await explainProxy(proxy, { factors: tableAt(file), points: tableAt(points) }, { set });
  if (out !== undefined) noteKeptFiles(out, await writeExplanationFolder(explanation, out));
  warn(explanation.warnings);
  process.stdout.write(json ? jsonText(proxyExplanationFigures(explanation)) : proxyExplanationText(explanation));
}

function warn(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}
