import { ComputationFailed } from '@tailgrid/engine';
import {
  crossValidate,
  fitPolynomial,
  Kriging,
  type Learner,
  monomialsUpTo,
  type Polynomial,
  stepwisePolynomial,
} from '@tailgrid/learning';
import { mean } from '@tailgrid/numerics';
import { extrapolationWarnings, proxyValues, type Scenarios } from './apply.ts';
import { leakWarnings } from './leaks.ts';
import { domainOf, proxyOf, type Scaling, scaled } from './proxy.ts';
import { type SavedProxy, savedProxy } from './saved.ts';

export const FOLDS = 5;
const FOLD_STREAM = { seed: 0, purpose: 0, owner: 0 };
/** Kriging costs the cube of the rows. */
export const MOST_KRIGING_ROWS = 2000;
/** Errors past this share of the standard deviation of own funds leave a tenth of their variance unexplained. */
const POOR_FIT = Math.sqrt(0.1);
/** Errors that differ by less than this share of that deviation are equal, and the simpler kind wins. */
const TIE = 1e-9;

/** Simplest first. */
const LEARNERS = {
  linear: (sample) => fitPolynomial(monomialsUpTo(sample.points[0].length, 1), sample),
  polynomial: (sample) => stepwisePolynomial(sample, { mostDegree: 4, mostTerms: 100, criterion: 'bic' }),
  kriging: (sample) => new Kriging(sample),
} satisfies Record<string, Learner<Polynomial | Kriging>>;

export type ProxyKind = keyof typeof LEARNERS;
export const PROXY_KINDS = Object.keys(LEARNERS) as ProxyKind[];

export interface ValuedScenarios extends Scenarios {
  readonly ownFunds: readonly number[];
}

/** Of the proxy less the table, on rows that it was not fitted on. */
export interface ProxyErrors {
  readonly rows: number;
  readonly bias: number;
  readonly meanAbsolute: number;
  readonly rootMeanSquare: number;
  readonly largest: number;
}

export interface CheckedRow {
  readonly set: 'crossValidation' | 'test';
  readonly id: string;
  readonly ownFunds: number;
  readonly proxy: number;
}

export interface ProxyFit {
  readonly proxy: SavedProxy;
  /** Of each kind that was tried. */
  readonly crossValidation: (ProxyErrors & { readonly kind: ProxyKind })[];
  readonly test?: ProxyErrors;
  /** The chosen kind's values out of sample. */
  readonly validation: CheckedRow[];
  readonly warnings: string[];
}

/** Enough that every fold can fit a plane, and have some left over. */
export const leastRows = (factors: number): number => Math.max(10, 2 * (factors + 2));

/** Takes the kind with the least cross-validated error, unless one is named. `test` has no say in the proxy. */
export function fitOnTable(table: ValuedScenarios, test?: ValuedScenarios, only?: ProxyKind): ProxyFit {
  const scalings = table.factors.map((name, i): Scaling => {
    const { centre, deviation } = spreadOf(table.points.map((point) => point[i]));
    return { name, centre, scale: deviation || 1 };
  });
  const sample = { points: table.points.map((point) => scaled(scalings, point)), values: table.ownFunds };
  const { deviation } = spreadOf(table.ownFunds);
  const affordable = PROXY_KINDS.filter((kind) => kind !== 'kriging' || table.points.length <= MOST_KRIGING_ROWS);
  const trials = (only ? [only] : affordable).map((kind) => {
    const rows = checkedRows('crossValidation', table, crossValidate(LEARNERS[kind], sample, FOLDS, FOLD_STREAM));
    return { kind, rows, errors: errorsOf(rows) };
  });
  const best = trials.reduce((one, other) =>
    other.errors.rootMeanSquare < one.errors.rootMeanSquare - TIE * deviation ? other : one,
  );
  if (!Number.isFinite(best.errors.rootMeanSquare)) throw new ComputationFailed('the fit overflows');

  const proxy = proxyOf(domainOf(scalings, table.points), LEARNERS[best.kind](sample));
  const testValues = test ? proxyValues(proxy, test) : [];
  const testRows = test
    ? checkedRows(
        'test',
        test,
        testValues.map(({ ownFunds }) => ownFunds),
      )
    : [];
  const testErrors = test && errorsOf(testRows);
  const lasting = [
    ...leakWarnings(table, test),
    ...poorFitWarnings('cross-validation', best.errors, deviation),
    ...(testErrors ? poorFitWarnings('test', testErrors, deviation) : []),
    ...proxy.factors
      .filter(({ low, high }) => low === high)
      .map(({ name }) => `The factor ${name} never moves in the table, so the proxy knows nothing of its effect.`),
  ];
  return {
    proxy: savedProxy(proxy, { method: best.kind, units: 'asFitted', warnings: lasting }),
    crossValidation: trials.map(({ kind, errors }) => ({ kind, ...errors })),
    test: testErrors,
    validation: [...best.rows, ...testRows],
    warnings: [...lasting, ...extrapolationWarnings(testValues)],
  };
}

/** Measured from the first value, so that equal values have a deviation of exactly 0. */
function spreadOf(values: readonly number[]): { centre: number; deviation: number } {
  const centre = values[0] + mean(values.map((value) => value - values[0]));
  return { centre, deviation: Math.sqrt(mean(values.map((value) => (value - centre) * (value - centre)))) };
}

function checkedRows(
  set: CheckedRow['set'],
  { ids, ownFunds }: ValuedScenarios,
  proxy: ArrayLike<number>,
): CheckedRow[] {
  return ids.map((id, row) => ({ set, id, ownFunds: ownFunds[row], proxy: proxy[row] }));
}

function errorsOf(rows: readonly CheckedRow[]): ProxyErrors {
  const errors = rows.map(({ proxy, ownFunds }) => proxy - ownFunds);
  return {
    rows: rows.length,
    bias: mean(errors),
    meanAbsolute: mean(errors.map(Math.abs)),
    rootMeanSquare: Math.sqrt(mean(errors.map((error) => error * error))),
    largest: errors.reduce((largest, error) => Math.max(largest, Math.abs(error)), 0),
  };
}

function poorFitWarnings(check: string, { rootMeanSquare }: ProxyErrors, deviation: number): string[] {
  if (deviation === 0) return check === 'test' ? [] : ['Own funds are the same in every row of the table.'];
  if (rootMeanSquare <= POOR_FIT * deviation) return [];
  const share = Math.round((100 * rootMeanSquare) / deviation);
  return [
    `The proxy failed its ${check}: its error is ${share}% of the standard deviation of the fitted own funds. Either it fits poorly, or the table's values are noisy.`,
  ];
}
