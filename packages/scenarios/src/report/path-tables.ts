import type { EconomyFit } from '@tailgrid/contracts';
import { type PathTable, type ScenarioGenerator, yearsTo } from '@tailgrid/market/economy';
import type { LongTable, TypedColumn } from '@tailgrid/report';
import { zeroRateOn } from '../distributions.ts';
import { generatorOf } from '../projection.ts';
import type { ScenariosRequest } from '../request.ts';

const LABEL_TYPES = { path: 'integer', year: 'integer', rating: 'text' } as const;

function seriesTable(name: string, values: Float64Array): PathTable {
  return { name, labels: [], headings: [...values.keys()], rows: [() => [...values]] };
}

function nominalTables({ rates }: ScenarioGenerator, { horizon, terms }: ScenariosRequest): PathTable[] {
  const curveRow = (year: number) => () => [year, ...terms.map((term) => zeroRateOn(rates, year, term))];
  return [
    seriesTable('deflators', rates.deflators),
    { name: 'zero-rates', labels: ['year'], headings: terms, rows: yearsTo(horizon).map(curveRow) },
  ];
}

/** The scenarios themselves. A result does not hold them: each file simulates the paths again as it is written. */
export function pathTables(request: ScenariosRequest, fit: EconomyFit): LongTable[] {
  const { output } = request;
  const paths = Math.min(request.paths, output.paths ?? Infinity);
  const generator = generatorOf(request, fit);
  const { series, tables } = generator.assets;
  const streamed = ({ name, labels, headings, rows }: PathTable, simulate: (path: number) => void): LongTable => ({
    name,
    formats: output.formats,
    columns: [
      ...(['path', ...labels] as const).map((heading): TypedColumn => ({ heading, type: LABEL_TYPES[heading] })),
      ...headings.map((heading) => ({ heading: String(heading) })),
    ],
    rowCount: paths * rows.length,
    *rows() {
      for (let path = 0; path < paths; path++) {
        simulate(path);
        for (const row of rows) yield [path, ...row()];
      }
    },
  });
  const ofAssets = [...[...series].map(([name, values]) => seriesTable(name, values)), ...tables(output.otherTerms)];
  return [
    ...nominalTables(generator, request).map((table) => streamed(table, (path) => generator.simulateRates(path))),
    ...ofAssets.map((table) => streamed(table, (path) => generator.simulate(path))),
  ];
}
