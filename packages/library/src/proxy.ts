import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { checkedProxy, readFitInputs, readSavedProxy, readScenarios } from '@tailgrid/capital/files';
import {
  extrapolationWarnings,
  fitOnTable,
  PROXY_FILE,
  type ProxyFit,
  type ProxyKind,
  type ProxyValue,
  proxyValues,
  type SavedProxy,
} from '@tailgrid/capital/proxy';
import { proxyFitReport, proxyValidationCsv } from '@tailgrid/capital/report';
import { InvalidInput } from '@tailgrid/contracts';
import { ENGINE_VERSION } from '@tailgrid/engine';
import { jsonText, pageOf } from '@tailgrid/report';
import { openSettings } from '@tailgrid/tables';
import { ARCHIVE_FILE, prepareOutputFolder, REPORT_FILE } from './outputs.ts';
import { type KeptFile, replaceFiles } from './replace-files.ts';
import type { LoadOptions } from './run-files.ts';

export { proxyFitText, proxyValuesCsv, proxyValuesText } from '@tailgrid/capital/report';
export { PROXY_FILE, type ProxyFit, type SavedProxy };

/** As a run file gives a table: `{file, ...options}`, or its rows. */
export type TableSetting = object;

export interface ProxyTables {
  readonly factors: TableSetting;
  /** Joined to `factors` by their first columns. Absent: own funds are a column of `factors`. */
  readonly ownFunds?: TableSetting;
}

export interface ProxyFitSettings extends ProxyTables {
  /** The header of the column of own funds. */
  readonly column?: string;
  /** Absent: the one with the least cross-validated error. */
  readonly kind?: ProxyKind;
  /** Further rows to measure the proxy on. */
  readonly test?: ProxyTables;
}

export interface AppliedProxy {
  /** Those in which the factors were taken. */
  readonly units: SavedProxy['units'];
  readonly values: ProxyValue[];
  readonly warnings: string[];
}

/** Fits a proxy on a table of risk factors and own funds, on the calling thread. */
export async function fitProxy(settings: ProxyFitSettings, { set }: LoadOptions = {}): Promise<ProxyFit> {
  const setting = openSettings(settings, '.', set);
  const { table, test, kind } = readFitInputs(setting);
  const fitted = fitOnTable(table, test, kind);
  return { ...fitted, warnings: [...setting.reading.warnings, ...fitted.warnings] };
}

/** Own funds at new values of the risk factors. `proxy` is a proxy, its file, or a folder that holds its file. */
export async function applyProxy(
  proxy: SavedProxy | string,
  factors: TableSetting,
  { set }: LoadOptions = {},
): Promise<AppliedProxy> {
  const saved = openProxy(proxy);
  const setting = openSettings({ factors }, '.', set);
  setting.parts(['factors']);
  const values = proxyValues(saved, readScenarios(setting.at('factors'), saved));
  return {
    units: saved.units,
    values,
    warnings: [...setting.reading.warnings, ...inheritedWarnings(saved), ...extrapolationWarnings(values)],
  };
}

export function openProxy(proxy: SavedProxy | string): SavedProxy {
  return typeof proxy === 'string' ? readSavedProxy(openSettings({ file: proxyFileAt(proxy) })) : checkedProxy(proxy);
}

export function inheritedWarnings({ warnings }: SavedProxy): string[] {
  return warnings.map((warning) => `When the proxy was made: ${warning}`);
}

function proxyFileAt(path: string): string {
  return existsSync(path) && statSync(path).isDirectory() ? join(path, PROXY_FILE) : path;
}

/** What `--json` prints, and fit.json holds. */
export function fitFigures({ proxy, crossValidation, test, warnings }: ProxyFit): object {
  return { kind: proxy.method, factors: proxy.factors.map(({ name }) => name), crossValidation, test, warnings };
}

/** Writing a fit would remove the files of a run. */
export async function prepareFitFolder(dir: string): Promise<void> {
  if (existsSync(join(dir, ARCHIVE_FILE)))
    throw new InvalidInput({ file: dir, message: 'holds a run; choose another folder' });
  await prepareOutputFolder(dir);
}

export async function writeFitFolder(fitted: ProxyFit, dir: string): Promise<KeptFile[]> {
  const footer = `Made by Tailgrid ${ENGINE_VERSION}.`;
  return replaceFiles(dir, [
    { name: 'validation.csv', content: proxyValidationCsv(fitted) },
    { name: REPORT_FILE, content: await pageOf({ ...proxyFitReport(fitted), footer }) },
    { name: 'fit.json', content: jsonText(fitFigures(fitted)) },
    { name: PROXY_FILE, content: jsonText(fitted.proxy) },
  ]);
}
