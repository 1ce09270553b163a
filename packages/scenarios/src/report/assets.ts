import type { DataTable, Fact, Section } from '@tailgrid/report';
import { generatorOf } from '../projection.ts';
import type { ShownRun } from './shown-run.ts';

/** What the asset models, and the tables of paths, add to a presentation. */
export interface AssetParts {
  readonly figures: object;
  readonly summary: readonly Fact[];
  tables(): DataTable[];
  sections(): Section[];
}

export function assetPartsOf(run: ShownRun): AssetParts {
  return { figures: {}, summary: [], tables: () => [deflatorTable(run)], sections: () => [] };
}

function deflatorTable({ request, fit }: ShownRun): DataTable {
  const generator = generatorOf(request, fit);
  const headings = ['path', ...generator.rates.deflators.keys()];
  const rows = Array.from({ length: request.paths }, (_, path) => {
    generator.simulate(path);
    return [path, ...generator.rates.deflators];
  });
  return { name: 'deflators', columns: headings.map((heading) => ({ heading: String(heading) })), rows };
}
