import type { FormulaFindings, SurrogateErrors, SurrogateOutcome, SurrogatesResult } from '@tailgrid/contracts';
import { counted } from '@tailgrid/report';
import { type DRIVERS, termsFor } from '../formula.ts';
import type { SurrogatesRequest } from '../request.ts';
import { type NamedExplanation, permutationShares } from './explanations.ts';

export const LABELS = ['PD', 'LGD', 'Maturity', 'Risk weight'];

export interface ShownModel extends SurrogateOutcome {
  readonly test: SurrogateErrors;
  readonly offGrid: SurrogateErrors;
}

/** One way to share the variation of the risk weight among the drivers. */
export interface DriverShares {
  readonly measure: 'sobolFirstOrder' | 'sobolTotal' | 'permutation' | 'gain';
  readonly model: string;
  readonly population: string;
  readonly shares: readonly number[];
}

/** A result with what its request says of it. */
export interface Shown extends FormulaFindings {
  readonly models: readonly ShownModel[];
  /** The formula's first. */
  readonly explained: readonly NamedExplanation[];
  readonly drivers: readonly DriverShares[];
  /** Such as "the study grid". */
  readonly population: string;
  readonly lgdFloor: number;
}

const GRADED = '20 equal grades with LGDs of 25% to 45%';

export function shown(request: SurrogatesRequest, result: SurrogatesResult): Shown {
  const findings = result.formula as FormulaFindings;
  const models = result.models as ShownModel[];
  const population = populationOf(request, findings.trainingRows + findings.testRows);
  const explained = [{ id: 'formula', ...findings }, ...models].flatMap(({ id, explanation }) =>
    explanation ? [{ model: id, ...explanation }] : [],
  );
  const [ofData, ofGraded] = findings.sobol.map(({ population: name, firstOrder, total }): DriverShares[] => {
    const about = { model: 'formula', population: name === 'graded' ? GRADED : population };
    return [
      { measure: 'sobolFirstOrder', ...about, shares: firstOrder },
      { measure: 'sobolTotal', ...about, shares: total },
    ];
  });
  const drivers: DriverShares[] = [
    ...ofData,
    ...explained.map((one) => ({
      measure: 'permutation' as const,
      model: one.model,
      population: `${counted(one.rows, 'test row')} of ${population}`,
      shares: permutationShares(one),
    })),
    ...models
      .filter(({ gainShares }) => gainShares.length > 0)
      .map(({ id, gainShares }) => ({ measure: 'gain' as const, model: id, population, shares: gainShares })),
    ...ofGraded,
  ];
  return { ...findings, models, explained, drivers, population, lgdFloor: termsFor(request.formula).lgdFloor };
}

function populationOf({ data, sample }: SurrogatesRequest, rows: number): string {
  if (!data.studyGrid) return counted(rows, data.bankLike ? 'synthetic loan' : 'loan');
  return sample === undefined ? 'the study grid' : `${counted(rows, 'row')} of the study grid`;
}

export function byDriver(values: readonly number[]): Record<(typeof DRIVERS)[number], number> {
  const [pd, lgd, maturity] = values;
  return { pd, lgd, maturity };
}

/** The driver with the largest share. */
export function leaderOf(shares: readonly number[]): { label: string; share: number } {
  const share = Math.max(...shares);
  return { label: LABELS[shares.indexOf(share)], share };
}
