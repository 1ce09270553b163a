import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { capital } from '@tailgrid/capital';
import { readScenarios } from '@tailgrid/capital/files';
import {
  extrapolationWarnings,
  PROXY_FILE,
  type ProxyValue,
  predictorOf,
  proxyValues,
  type SavedProxy,
} from '@tailgrid/capital/proxy';
import { InvalidInput, type ModelExplanation, type PrimaryScenario } from '@tailgrid/contracts';
import { ENGINE_VERSION } from '@tailgrid/engine';
import { columnOf } from '@tailgrid/learning';
import {
  correlationsOf,
  correlationWarnings,
  type ExplanationOptions,
  explainModel,
  explanationFields,
} from '@tailgrid/learning/explanations';
import { counted, csvOf, jsonText, pageOf, percent, type Report, type Table, tableText } from '@tailgrid/report';
import {
  explanationFigures,
  explanationSections,
  explanationTables,
  figure,
  importanceChart,
  permutationShares,
} from '@tailgrid/surrogates/report';
import { checkedAt, openSettings, type Setting } from '@tailgrid/tables';
import { z } from 'zod';
import { ARCHIVE_FILE, REPORT_FILE, readOutputFolder } from './outputs.ts';
import { inheritedWarnings, openProxy, prepareFitFolder, type TableSetting } from './proxy.ts';
import { type KeptFile, replaceFiles } from './replace-files.ts';
import type { LoadOptions } from './run-files.ts';

const MOST_POINTS = 20;

export interface ProxyExplanationSettings {
  /** The population to explain the proxy over. Absent: the primaries of the run whose folder is given as the proxy. */
  readonly factors?: TableSetting;
  /** The scenarios to explain one by one. Absent: the worst of `factors`, or the run's at its quantile. */
  readonly points?: TableSetting;
  readonly explain?: Partial<ExplanationOptions>;
  readonly seed?: number;
}

export interface ProxyExplanation extends ModelExplanation {
  /** Those in which the factors were taken. */
  readonly units: SavedProxy['units'];
  readonly warnings: string[];
}

interface ValuedRow extends ProxyValue {
  readonly point: readonly number[];
}

interface Population {
  readonly rows: ValuedRow[];
  /** The scenario to explain if none is asked for. */
  readonly telling: ValuedRow;
  /** Given if that is not the scenario that the user would expect. */
  readonly caveat?: string;
}

/** What a proxy makes of each risk factor, on the calling thread. `proxy` is a proxy, its file, or its folder. */
export async function explainProxy(
  proxy: SavedProxy | string,
  settings: ProxyExplanationSettings = {},
  { set }: LoadOptions = {},
): Promise<ProxyExplanation> {
  const saved = openProxy(proxy);
  const setting = openSettings(settings, '.', set);
  setting.parts(['factors', 'points', 'explain', 'seed']);
  const options = checkedAt(explanationFields.prefault({}), setting.at('explain'));
  const seed = checkedAt(z.int().min(0).default(1), setting.at('seed'));
  const { rows, telling, caveat } = setting.at('factors').given
    ? ownPopulation(setting.at('factors'), saved)
    : await runPopulation(proxy, saved, setting.at('factors'));
  const chosen = setting.at('points').given ? readPoints(setting.at('points'), saved) : undefined;
  const points = chosen ?? [telling];

  const inputs = saved.factors.map(({ name }) => name);
  const population = rows.map(({ point }) => point);
  const subject = { model: predictorOf(saved), inputs, population, points, sizes: 'deviation' as const };
  return {
    ...explainModel(subject, options, { seed, purpose: 0 }),
    units: saved.units,
    warnings: [
      ...setting.reading.warnings,
      ...(caveat && !chosen ? [caveat] : []),
      ...inheritedWarnings(saved),
      ...extrapolationWarnings(rows),
      ...extrapolationWarnings(chosen ?? []),
      ...correlationWarnings(inputs, correlationsOf(inputs.map((_, input) => columnOf(population, input)))),
    ],
  };
}

function valued(proxy: SavedProxy, scenarios: ReturnType<typeof readScenarios>): ValuedRow[] {
  return proxyValues(proxy, scenarios).map((value, row) => ({ ...value, point: scenarios.points[row] }));
}

const worstOf = (rows: readonly ValuedRow[]): ValuedRow =>
  rows.reduce((worst, row) => (row.ownFunds < worst.ownFunds ? row : worst));

function ownPopulation(setting: Setting, proxy: SavedProxy): Population {
  const rows = valued(proxy, readScenarios(setting, proxy));
  if (rows.length < 2) throw setting.refusal(`needs at least 2 rows, and has ${rows.length}`);
  return { rows, telling: worstOf(rows) };
}

/** A run keeps a fair sample of its primaries, and its tail down to the one at the quantile. */
async function runPopulation(dir: SavedProxy | string, proxy: SavedProxy, setting: Setting): Promise<Population> {
  const isRun = typeof dir === 'string' && existsSync(join(dir, ARCHIVE_FILE));
  const archive = isRun ? await readOutputFolder(dir) : undefined;
  if (archive?.submission.study !== capital.name)
    throw setting.refusal('is required, unless the proxy is given as the output folder of its run');
  const { factors, sample, tail, proxy: fitted } = capital.result.decode(archive.result);
  if (JSON.stringify(fitted?.factors) !== JSON.stringify(proxy.factors))
    throw setting.refusal('is required, since the proxy in this folder is not that of its run');
  const rowsOf = (primaries: readonly PrimaryScenario[]): ValuedRow[] =>
    valued(proxy, {
      factors,
      ids: primaries.map(({ primary }) => `primary ${primary}`),
      points: primaries.map((one) => one.factors),
    });
  const rows = rowsOf(sample);
  if (tail.length > 0) return { rows, telling: rowsOf(tail.slice(-1))[0] };
  const caveat = `The run's tail was too long to keep, so the scenario explained is the worst of its first ${counted(rows.length, 'primary', 'primaries')}, not the one at its quantile.`;
  return { rows, telling: worstOf(rows), caveat };
}

function readPoints(setting: Setting, proxy: SavedProxy): ValuedRow[] {
  const rows = valued(proxy, readScenarios(setting, proxy));
  if (rows.length > MOST_POINTS)
    throw setting.refusal(`has ${rows.length} rows, and at most ${MOST_POINTS} can be explained one by one`);
  return rows;
}

const named = (explanation: ProxyExplanation) => [{ model: 'proxy', ...explanation }];

/** What `--json` prints, and explanation.json holds. */
export function proxyExplanationFigures(explanation: ProxyExplanation): object {
  return { ...explanationFigures(named(explanation)[0]), units: explanation.units, warnings: explanation.warnings };
}

export function proxyExplanationText(explanation: ProxyExplanation): string {
  const { importances, effects, points } = explanation;
  const shares = permutationShares(explanation);
  const table: Table = {
    columns: [
      { heading: 'Factor' },
      ...['Importance', 'Interaction'].map((heading) => ({ heading, format: percent(1) })),
      ...points.map(({ id }) => ({ heading: `SHAP: ${id}`, format: figure })),
    ],
    rows: [
      ...importances.map(({ input }, i) => [
        input,
        shares[i],
        effects.find((effect) => effect.input === input)?.interaction,
        ...points.map(({ inputs }) => inputs[i].shap),
      ]),
      ['Mean own funds', undefined, undefined, ...points.map(({ base }) => base)],
      ['Own funds', undefined, undefined, ...points.map(({ prediction }) => prediction)],
    ],
    totals: [importances.length + 1],
  };
  return `${tableText(table)}\n`;
}

/** Writing an explanation would remove the files of a fit or a run. */
export async function prepareExplanationFolder(dir: string): Promise<void> {
  if (existsSync(join(dir, PROXY_FILE)))
    throw new InvalidInput({ file: dir, message: 'holds a proxy; choose another folder' });
  await prepareFitFolder(dir);
}

export async function writeExplanationFolder(explanation: ProxyExplanation, dir: string): Promise<KeptFile[]> {
  const tables = explanationTables(named(explanation)).filter(({ rows }) => rows.length > 0);
  return replaceFiles(dir, [
    ...tables.map((table) => ({ name: `${table.name}.csv`, content: csvOf(table) })),
    { name: REPORT_FILE, content: await pageOf(reportOf(explanation)) },
    { name: 'explanation.json', content: jsonText(proxyExplanationFigures(explanation)) },
  ]);
}

function reportOf(explanation: ProxyExplanation): Report {
  const { rows, units, importances, warnings } = explanation;
  const shares = permutationShares(explanation);
  const leader = shares.indexOf(Math.max(...shares));
  const taken = units === 'asFitted' ? 'in the units of the fitted table' : 'in standard deviations';
  return {
    title: 'A proxy explained',
    subtitle: `Over ${counted(rows, 'scenario')} · factors ${taken}`,
    headlines: [
      {
        label: 'Leading factor',
        value: importances[leader].input,
        detail: `${percent(1)(shares[leader])} of the permutation importance`,
      },
    ],
    opening: warnings.length > 0 ? [{ kind: 'note', tone: 'warning', lines: warnings }] : [],
    sections: [
      { title: 'Which factor matters', blocks: [importanceChart(named(explanation))] },
      ...explanationSections(named(explanation), 'value of own funds'),
    ],
    footer: `Made by Tailgrid ${ENGINE_VERSION}.`,
  };
}
