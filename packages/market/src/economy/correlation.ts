import type { AssetFit, DriverPair, Problem } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { inQuadrature, isPositiveSemiDefinite, type Rows } from '@tailgrid/numerics';
import {
  correlationOfDrivers,
  repairedCorrelation,
  safeShockRange,
  sampleCorrelation,
} from '@tailgrid/numerics/dependence';
import type { AssetSettings } from './asset-settings.ts';

/** Drivers that are independent of one another. */
export interface Block {
  readonly drivers: readonly string[];
  /** Whether history shows them through zero rates, one of another term for each. */
  readonly ofRates: boolean;
  loadings?(terms: readonly number[]): Rows;
}

/** Of the zero rates that history gives for a block's first and second driver. */
const USUAL_TERMS = [1, 10];
/** The sine of the angle between two rates' loadings, below which they cannot tell two drivers apart. */
const LEAST_SPREAD = 0.01;
/** Of a change with the one before it. */
const MOST_PERSISTENCE = 0.8;
/** A repair that moves no correlation further than this is only rounding. */
const ROUNDING = 1e-9;

const driversOf = (blocks: readonly Block[]): string[] => blocks.flatMap(({ drivers }) => drivers);
const blockIndices = (blocks: readonly Block[]): number[] => blocks.flatMap(({ drivers }, i) => drivers.map(() => i));

/** Between `drivers`. A pair that is not listed is as in `otherwise`, or else independent. */
function matrixOf(
  drivers: readonly string[],
  pairs: readonly { first: string; second: string; value?: number }[],
  otherwise?: Rows,
): number[][] {
  const matrix = drivers.map((_, i) => drivers.map((_, j) => otherwise?.[i][j] ?? Number(i === j)));
  for (const { first, second, value } of pairs) {
    const [i, j] = [drivers.indexOf(first), drivers.indexOf(second)];
    if (value === undefined || i < 0 || j < 0) continue;
    matrix[i][j] = value;
    matrix[j][i] = value;
  }
  return matrix;
}

/** What the paths have, between some of a fit's drivers. */
export function simulatedCorrelation(drivers: readonly string[], { pairs }: Pick<AssetFit, 'pairs'>): Rows {
  return matrixOf(
    drivers,
    pairs.map((pair) => ({ ...pair, value: pair.simulated })),
  );
}

function* pairProblems({ correlation }: AssetSettings, blocks: readonly Block[]): Iterable<Problem> {
  const drivers = driversOf(blocks);
  const seen = new Set<string>();
  for (const [row, pair] of correlation.entries()) {
    const { first, second, value, shock } = pair;
    const [path, key] = [['correlation', row], JSON.stringify([first, second].sort())];
    for (const end of ['first', 'second'] as const) {
      if (!drivers.includes(pair[end]))
        yield { path: [...path, end], message: `must be one of the drivers ${drivers.join(', ')}` };
    }
    if (blocks.some((block) => block.drivers.includes(first) && block.drivers.includes(second)))
      yield {
        path,
        message: first === second ? 'must join two drivers' : 'joins two drivers of one model, which are independent',
      };
    if (value === undefined && shock === undefined) yield { path, message: 'needs a value or a shock' };
    if (seen.has(key)) yield { path, message: 'gives a pair that an earlier row gave' };
    seen.add(key);
  }
}

function* historyProblems({ correlationHistory: history }: AssetSettings, blocks: readonly Block[]): Iterable<Problem> {
  const observed = history.map(({ driver }) => driver);
  for (const [column, { driver, term, changes }] of history.entries()) {
    const [path, block] = [['correlationHistory', column], blocks.find(({ drivers }) => drivers.includes(driver))];
    const lacking = block?.drivers.find((name) => !observed.includes(name));
    if (!block)
      yield {
        path,
        message: `is none of the drivers ${driversOf(blocks).join(', ')}; ignore it, or say in columns which it is`,
      };
    else if (lacking) yield { path, message: `needs ${lacking} beside it: two rates tell a model's two drivers apart` };
    else if (term !== undefined && !block.ofRates) yield { path, message: 'is no rate, and so takes no term' };
    if (observed.indexOf(driver) < column) yield { path, message: 'is given twice' };
    if (changes.length !== history[0].changes.length)
      yield { path, message: `has ${changes.length} changes, and the first series ${history[0].changes.length}` };
    if (changes.every((change) => change === changes[0])) yield { path, message: 'never varies' };
  }
  if (history.length === 1) yield { path: ['correlationHistory'], message: 'needs at least two drivers' };
}

export function* correlationProblems(settings: AssetSettings, blocks: readonly Block[]): Iterable<Problem> {
  const faults = [...pairProblems(settings, blocks), ...historyProblems(settings, blocks)];
  yield* faults;
  const isTyped = settings.correlationHistory.length === 0;
  const mayBeRepaired = settings.correlationRepair === 'nearest' || settings.correlationRepair === 'clip';
  if (
    faults.length === 0 &&
    isTyped &&
    !mayBeRepaired &&
    !isPositiveSemiDefinite(matrixOf(driversOf(blocks), settings.correlation))
  )
    yield {
      path: ['correlation'],
      message: 'these correlations cannot hold together; mend them, or set correlationRepair to nearest',
    };
}

function loadingsOf({ drivers, loadings }: Block, terms: readonly number[]): Rows {
  const rows = loadings?.(terms) ?? [[1]];
  if (rows.length === 1) return rows;
  const [[a, b], [c, d]] = rows;
  if (Math.abs(a * d - b * c) > LEAST_SPREAD * inQuadrature(a, b) * inQuadrature(c, d)) return rows;
  throw new ComputationFailed(
    `correlationHistory: in the model, the rates of ${terms.join(' and ')} years move as one, so they cannot tell ${drivers.join(' from ')}; choose terms further apart, or give those correlations by hand`,
  );
}

/** Drivers without a history are independent. */
function estimated({ correlationHistory: history }: AssetSettings, blocks: readonly Block[]): Rows {
  const seriesOf = (name: string) => history.filter(({ driver }) => driver === name);
  const observed = blocks.filter(({ drivers }) => seriesOf(drivers[0]).length > 0);
  if (observed.length === 0) return matrixOf(driversOf(blocks), []);
  const names = driversOf(observed);
  const matrix = correlationOfDrivers(
    sampleCorrelation(names.flatMap(seriesOf).map(({ changes }) => changes)),
    observed.map((block) =>
      loadingsOf(
        block,
        block.drivers.flatMap(seriesOf).map(({ term }, i) => term ?? USUAL_TERMS[i]),
      ),
    ),
  );
  return matrixOf(
    driversOf(blocks),
    names.flatMap((first, i) => names.map((second, j) => ({ first, second, value: matrix[i][j] }))),
  );
}

function* historyWarnings(
  { correlation, correlationHistory }: AssetSettings,
  drivers: readonly string[],
): Iterable<string> {
  const named = [
    ...correlationHistory.map(({ driver }) => driver),
    ...correlation.flatMap(({ first, second }) => [first, second]),
  ];
  const alone = drivers.filter((driver) => !named.includes(driver));
  if (correlationHistory.length > 0 && alone.length > 0)
    yield `correlationHistory has no column for these drivers, which stay independent: ${alone.join(', ')}.`;
  const persistent = correlationHistory.filter(({ changes }) => looksLikeLevels(changes)).map(({ driver }) => driver);
  if (persistent.length > 0)
    yield `correlationHistory must hold changes, and these columns follow their last value as levels do: ${persistent.join(', ')}.`;
}

/** The correlation of two series of levels is mostly chance, however long they are. */
function looksLikeLevels(series: readonly number[]): boolean {
  return sampleCorrelation([series.slice(0, -1), series.slice(1)])[0][1] > MOST_PERSISTENCE;
}

function* repairWarnings(pairs: readonly DriverPair[]): Iterable<string> {
  const gapOf = ({ value, shock, simulated }: DriverPair): number => Math.abs(value + shock - simulated);
  const moved = pairs.filter((pair) => gapOf(pair) > ROUNDING).sort((a, b) => gapOf(b) - gapOf(a));
  if (moved.length === 0) return;
  const { first, second, value, shock, simulated } = moved[0];
  yield `The correlations could not hold together, and ${moved.length} were changed. That of ${first} and ${second} moved most: from ${(value + shock).toFixed(3)} to ${simulated.toFixed(3)}.`;
}

/** History, then the values given over it, a repair if need be, then the shocks and another. */
export function fitCorrelation(settings: AssetSettings, blocks: readonly Block[]): Omit<AssetFit, 'models'> {
  const { correlation, correlationRepair: repair = 'nearest' } = settings;
  const [drivers, blockOf] = [driversOf(blocks), blockIndices(blocks)];
  const asked = matrixOf(drivers, correlation, estimated(settings, blocks));
  const valid = repairedCorrelation(asked, [], repair === 'block' ? 'nearest' : repair, blockOf);
  const shocks = correlation.map(({ first, second, shock = 0 }) => ({
    first: drivers.indexOf(first),
    second: drivers.indexOf(second),
    size: shock,
  }));
  const simulated = repairedCorrelation(valid, shocks, repair, blockOf);
  const shockOf = matrixOf(
    drivers,
    correlation.map((pair) => ({ ...pair, value: pair.shock })),
  );
  const pairs = drivers.flatMap((first, i) =>
    drivers.flatMap((second, j): DriverPair[] => {
      if (blockOf[j] <= blockOf[i]) return [];
      const { low, high } = safeShockRange(valid, i, j);
      return [
        {
          first,
          second,
          value: asked[i][j],
          shock: shockOf[i][j],
          simulated: simulated[i][j],
          safeLow: low,
          safeHigh: high,
        },
      ];
    }),
  );
  return { drivers, pairs, warnings: [...historyWarnings(settings, drivers), ...repairWarnings(pairs)] };
}
