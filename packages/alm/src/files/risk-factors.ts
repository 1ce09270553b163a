import type { Problem } from '@tailgrid/contracts';
import {
  derived,
  type Located,
  listed,
  problemAt,
  readTable,
  refuseAny,
  type Setting,
  tableSchema,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { RISK_FACTOR_NAMES, type RiskFactorName, riskFactorSchema } from '../risk-factors.ts';

const FRENCH_NAMES: Partial<Record<RiskFactorName, string[]>> = {
  rateLevel: ['niveau des taux', 'taux'],
  rateSlope: ['pente des taux', 'pente'],
  equity: ['action', 'actions'],
  property: ['immobilier'],
  mortality: ['mortalité'],
  lapse: ['rachat', 'rachats'],
  expense: ['frais'],
  volatility: ['volatilité'],
};

const nameHints = { aliases: ['factor', 'risk factor', 'risk', 'nom', 'facteur', 'risque'], spellings: FRENCH_NAMES };

export const riskFactorsShape = tableShape(riskFactorSchema, {
  name: nameHints,
  drift: { rate: true, aliases: ['dérive', 'tendance'] },
  volatility: { rate: true, aliases: ['vol', 'volatilité'] },
});

const eachFactor = <Value>(of: (name: RiskFactorName) => Value): Record<RiskFactorName, Value> =>
  Object.fromEntries(RISK_FACTOR_NAMES.map((name) => [name, of(name)])) as Record<RiskFactorName, Value>;

const correlationShape = tableShape(
  z.strictObject({ name: riskFactorSchema.shape.name, ...eachFactor(() => z.number().min(-1).max(1).optional()) }),
  { name: { ...nameHints, label: true }, ...eachFactor((name) => ({ rate: true, aliases: FRENCH_NAMES[name] })) },
);

export const correlationSettingSchema: z.ZodType = z.union([
  z.array(z.array(z.number())),
  tableSchema(correlationShape),
]);

export interface Correlation extends Located<{ values: unknown }[]> {
  readonly names: readonly RiskFactorName[];
}

/** The request's rows, in the order of `wanted`, or else in the table's own. A table may give one triangle alone. */
export function readCorrelation(setting: Setting, wanted?: readonly RiskFactorName[]): Correlation {
  const list = Array.isArray(setting.value) ? setting : setting.at('rows');
  if (Array.isArray(list.value) && list.value.every(Array.isArray) && !setting.at('file').given) {
    if (list !== setting) setting.parts(['rows']);
    if (list.value.length === 0) throw list.refusal('has no rows; leave it out if the factors are independent');
    const rows = list.value.map((values) => ({ values }));
    return { ...derived(list, rows, (path) => path.filter((key) => key !== 'values')), names: wanted ?? [] };
  }
  const table = readTable(setting, correlationShape);
  const listedNames = table.value.map(({ name }) => name);
  const names = wanted ?? listedNames;
  const problems: Problem[] = [];
  const refuse = (path: (string | number)[], message: string): number => problems.push(problemAt(table, path, message));
  for (const [row, name] of listedNames.entries())
    if (listedNames.indexOf(name) < row) refuse([row, 'name'], `${name} is listed twice`);
  for (const name of names) {
    if (!listedNames.includes(name)) refuse([], `has no row for the risk factor ${name}`);
    if (!table.has(name)) refuse([], `has no column for the risk factor ${name}`);
  }
  refuseAny(problems);

  /** The cell that gives an entry: its own, or else its mirror image. */
  const cellOf = (i: number, j: number): [number, RiskFactorName] => {
    const own = table.value[listedNames.indexOf(names[i])][names[j]] !== undefined;
    return own ? [listedNames.indexOf(names[i]), names[j]] : [listedNames.indexOf(names[j]), names[i]];
  };
  const rows = names.map((_, i) => ({
    values: names.map((_, j) => {
      const [row, column] = cellOf(i, j);
      if (table.value[row][column] === undefined && j <= i) refuse([row, column], 'is empty');
      return table.value[row][column];
    }),
  }));
  refuseAny(problems);
  const unused = listedNames.filter((name) => !names.includes(name));
  if (unused.length > 0)
    setting.warn(`also has ${listed(unused)}, which the risk factors do not list, and which stay fixed`);
  return { ...derived(table, rows, ([i, , j]) => (j === undefined ? [] : cellOf(i as number, j as number))), names };
}
