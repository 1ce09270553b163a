import type { AssetFit, GeneratorBattery } from '@tailgrid/contracts';
import { expectedTransitions } from '@tailgrid/market/economy';
import { assetFigures, assetSections, assetSummary, assetTables, correlationSection } from '@tailgrid/market/report';
import { rawBytes } from '@tailgrid/numerics/generators';
import { type DataTable, dataTable, type Fact, type Presentation, type Section, significant } from '@tailgrid/report';
import { wordsOf } from '../generator-test.ts';
import type { ScenariosRequest } from '../request.ts';
import { optionSection, optionTable, repricedOptions } from './index-options.ts';
import { pathTables } from './path-tables.ts';
import type { ShownRun } from './shown-run.ts';

/** What the asset models, the random numbers and the tables of paths add to a presentation. */
export interface AssetParts {
  readonly figures: object;
  readonly summary: readonly Fact[];
  readonly files: Pick<Presentation, 'longTables' | 'binaryFiles'>;
  tables(): DataTable[];
  sections(): Section[];
}

export function assetPartsOf({ request, result, fit }: ShownRun): AssetParts {
  const assets = fit.assets as AssetFit;
  const [{ generator }, { battery }] = [request.economy.assets, result];
  const options = repricedOptions(assets, result);
  const rawWords = request.generatorTest?.rawWords ?? 0;
  return {
    figures: { ...assetFigures(assets), generator, ...(battery && { generatorTests: battery.outcomes }) },
    summary: [
      ...assetSummary(assets),
      ...(battery ? [{ label: 'Generator', value: `${generator} ${batteryVerdict(battery)}` }] : []),
    ],
    files: {
      longTables: () => pathTables(request, fit),
      binaryFiles: rawWords > 0 ? { 'random-words.bin': () => rawBytes(wordsOf(request), rawWords) } : {},
    },
    tables: () => [
      ...assetTables(assets),
      optionTable(options),
      transitionTable(request, assets),
      batteryTable(battery),
    ],
    sections: () => [
      ...assetSections(assets),
      ...optionSection(options),
      ...correlationSection(assets),
      ...(battery ? [batterySection(generator, battery)] : []),
    ],
  };
}

function transitionTable(
  {
    economy: {
      assets: { credit },
    },
    output,
  }: ScenariosRequest,
  { models }: AssetFit,
): DataTable {
  const fit = models.find(({ name }) => name === 'credit');
  return dataTable(
    'rating-transitions',
    ['term', 'from', 'to', 'chance'],
    credit && fit ? expectedTransitions(credit, fit, output.otherTerms) : [],
  );
}

function batteryVerdict({ outcomes }: GeneratorBattery): string {
  const failed = outcomes.filter(({ passed }) => !passed).map(({ test }) => test);
  return failed.length === 0 ? `passes all ${outcomes.length} tests` : `FAILS ${failed.join(', ')}`;
}

function batteryTable(battery?: GeneratorBattery): DataTable {
  const rows = battery?.outcomes.map(({ passed, ...outcome }) => ({
    ...outcome,
    verdict: passed ? 'passed' : 'failed',
  }));
  return dataTable('generator-tests', ['test', 'statistic', 'expected', 'pValue', 'verdict'], rows ?? []);
}

function batterySection(generator: string, battery: GeneratorBattery): Section {
  const columns = [
    { heading: 'Test' },
    ...['Statistic', 'Expected', 'p-value'].map((heading) => ({ heading, format: significant(4) })),
    { heading: 'Verdict' },
  ];
  return {
    title: 'Random numbers',
    blocks: [
      `The generator ${generator} ${batteryVerdict(battery)}. These tests find gross faults only.`,
      { kind: 'table', title: 'Tests of about a million words', table: { columns, rows: batteryTable(battery).rows } },
    ],
  };
}
