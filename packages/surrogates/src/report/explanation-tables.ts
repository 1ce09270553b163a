import { type DataTable, dataTable } from '@tailgrid/report';
import type { NamedExplanation } from './explanations.ts';

const METHODS = ['partialDependence', 'localEffects'] as const;

export function explanationTables(explained: readonly NamedExplanation[]): DataTable[] {
  const over = <Row>(rowsOf: (one: NamedExplanation) => Row[]): (Row & { model: string })[] =>
    explained.flatMap((one) => rowsOf(one).map((row) => ({ model: one.model, ...row })));
  return [
    dataTable(
      'permutation',
      ['model', 'input', 'increase', 'ratio'],
      over(({ importances }) => importances),
    ),
    dataTable('effects', ['model', 'method', 'input', 'at', 'value', 'low', 'high'], over(effectRows)),
    dataTable('interactions', ['model', 'first', 'second', 'h2'], over(interactionRows)),
    dataTable(
      'pair-effects',
      ['model', 'method', 'first', 'second', 'atFirst', 'atSecond', 'value'],
      over(surfaceRows),
    ),
    dataTable(
      'points',
      ['model', 'id', 'prediction', 'base', 'localR2', 'input', 'value', 'shap', 'shapStandardError', 'slope'],
      over(({ points }) => points.flatMap(({ inputs, ...point }) => inputs.map((input) => ({ ...point, ...input })))),
    ),
  ];
}

function effectRows({ effects }: NamedExplanation) {
  return METHODS.flatMap((method) =>
    effects.flatMap(
      ({ input, [method]: curve }) =>
        curve?.at.map((at, i) => ({
          method,
          input,
          at,
          value: curve.values[i],
          low: curve.lows[i],
          high: curve.highs[i],
        })) ?? [],
    ),
  );
}

/** A row without a second input is of the first with all the others. */
function interactionRows({ effects, pairs }: NamedExplanation): { first: string; second?: string; h2: number }[] {
  return [
    ...effects.map(({ input, interaction }) => ({ first: input, h2: interaction })),
    ...pairs.map(({ first, second, interaction }) => ({ first, second, h2: interaction })),
  ];
}

function surfaceRows({ pairs }: NamedExplanation) {
  return METHODS.flatMap((method) =>
    pairs.flatMap(
      ({ first, second, [method]: surface }) =>
        surface?.values.map((value, i) => ({
          method,
          first,
          second,
          atFirst: surface.first[Math.floor(i / surface.second.length)],
          atSecond: surface.second[i % surface.second.length],
          value,
        })) ?? [],
    ),
  );
}

/** An explanation without its curves and surfaces. */
export function explanationFigures(explained: NamedExplanation): object {
  const { model, rows, importances, points } = explained;
  return { model, rows, importances, interactions: interactionRows(explained), points };
}
