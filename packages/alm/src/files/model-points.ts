import type { Problem } from '@tailgrid/contracts';
import {
  derived,
  type Located,
  listed,
  problemAt,
  refuseAny,
  type Setting,
  type Table,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { modelPointSchema } from '../savings-model.ts';
import type { Lapses } from './lapses.ts';
import { LIFE_HINTS, sexSchema, Unsuited, yearSchema } from './lives.ts';
import type { Mortality } from './mortality.ts';

const MOST_PROBLEMS = 1000;
const REQUEST_FIELDS = modelPointSchema.keyof().options;

/** In a file, a model point names its tables, or leaves its sex and year of birth to choose them. */
const rowSchema = modelPointSchema.extend({
  sex: sexSchema.optional(),
  birthYear: yearSchema.optional(),
  mortalityTable: z.string().optional(),
  lapseTable: z.string().optional(),
});

export const modelPointsShape = tableShape(rowSchema, {
  ...LIFE_HINTS,
  count: {
    aliases: [
      'policies',
      'policy count',
      'number of policies',
      'nombre',
      'nombre de contrats',
      'nb contrats',
      'nb_contr',
      'effectif',
    ],
  },
  reserve: { aliases: ['reserves', 'account value', 'provision', 'provision mathématique', 'PM', 'encours'] },
  guaranteedRate: { rate: true, aliases: ['guarantee', 'taux garanti', 'taux minimum garanti', 'TMG'] },
  profitSharingRate: {
    rate: true,
    aliases: ['profit sharing', 'profit share', 'taux de PB', 'taux PB', 'tx_pb', 'participation aux bénéfices'],
  },
  fee: {
    rate: true,
    aliases: ['fees', 'fee rate', 'chargement', 'chargement sur encours', 'chgt_enc', 'frais de gestion'],
  },
  unitCost: { aliases: ['cost per policy', 'coût unitaire', 'frais unitaires'] },
  term: {
    ifAbsent: 'every contract is for life',
    aliases: ['remaining term', 'maturity', 'terme', 'durée restante', 'durée résiduelle'],
  },
  guaranteeTerm: { aliases: ['terme_tmg', 'durée de garantie'] },
  mortalityTable: { aliases: ['table de mortalité', 'num_tab_mort'] },
  lapseTable: { aliases: ['table de rachat', 'num_rach_tot'] },
});

export type ModelPointRow = z.output<typeof rowSchema>;

export interface Assumptions {
  readonly mortality: Mortality;
  readonly lapses: Lapses;
}

/** The request's model points, and the tables that they use, numbered in the order of first use. */
export function withTheirTables(
  table: Table<ModelPointRow>,
  { mortality, lapses }: Assumptions,
  model: Setting,
): Record<'modelPoints' | 'mortalityTables' | 'lapseTables', Located> {
  if (table.value.length === 0) throw model.at('modelPoints').refusal('needs at least one row');
  const problems: Problem[] = [];
  const [mortalityTables, lapseTables] = [new Map<object, number>(), new Map<object, number>()];
  const numberIn = (used: Map<object, number>, chosen: object, row: number): number => {
    if (chosen instanceof Unsuited) {
      // When the whole column is missing, once is enough.
      const isRepeat = !table.has(chosen.field) && problems.at(-1)?.message === chosen.message;
      if (problems.length === MOST_PROBLEMS) refuseAny(problems);
      if (!isRepeat) problems.push(problemAt(table, [row, chosen.field], chosen.message));
    } else if (!used.has(chosen)) used.set(chosen, used.size);
    return used.get(chosen) ?? 0;
  };
  const modelPoints = table.value.map((point, row) => {
    // A rest pattern would take five times as long.
    const fields: Record<string, unknown> = {};
    for (const field of REQUEST_FIELDS) fields[field] = point[field];
    fields.mortalityTable = numberIn(mortalityTables, mortality.tableFor(point), row);
    fields.lapseTable = numberIn(lapseTables, lapses.tableFor(point), row);
    return fields;
  });
  refuseAny(problems);
  if (!mortality.byName) warnOfUnusedNames(table, 'mortalityTable', model.at('mortality'));
  if (!lapses.byName) warnOfUnusedNames(table, 'lapseTable', model.at('lapses'));
  return {
    modelPoints: derived(table, modelPoints),
    mortalityTables: derived(model.at('mortality'), [...mortalityTables.keys()], () => []),
    lapseTables: derived(model.at('lapses'), [...lapseTables.keys()], () => []),
  };
}

function warnOfUnusedNames(
  table: Table<ModelPointRow>,
  field: 'mortalityTable' | 'lapseTable',
  setting: Setting,
): void {
  const names = table.has(field) ? [...new Set(table.value.flatMap((point) => point[field] ?? []))] : [];
  if (names.length < 2) return;
  setting.warn(
    `serves all model points, though they name the tables ${listed(names)}; give each in ${setting.nameOf('tables')}`,
  );
}
