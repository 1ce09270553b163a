import type { OutputSummary, ResponsePoint, SensitivityColumn } from '@tailgrid/contracts';
import { centred, mean, quantileRank, valueAtRank } from '@tailgrid/numerics';
import { type Analysis, type Observed, ONE_TRIAL } from './analysis.ts';
import { countBelow, extentOf, groupsBy, picked, range, standardErrorOf, varianceOf } from './columns.ts';
import { entropyOf } from './information/neighbours.ts';

const MOST_LEVELS = 30;
const MOST_BANDS = 20;
const ROWS_IN_BAND = 25;
const ENTROPY_NEIGHBOURS = 3;

/** An output's distribution, and its mean against each input. */
export const description: Analysis = {
  name: 'description',
  trials: () => ONE_TRIAL,
  evaluate(observed, _trial, { request }) {
    const onGrid = request.sweep?.design.grid !== undefined;
    return {
      outputs: [summaryOf(observed)],
      responses: observed.inputs.flatMap((input) => responseTo(input, observed, onGrid)),
    };
  },
};

function summaryOf({ output, values }: Observed): OutputSummary {
  const [minimum, maximum] = extentOf(values);
  const sorted = Float64Array.from(values).sort();
  const hasEntropy = sorted.length > ENTROPY_NEIGHBOURS && sorted.every((value, i) => value !== sorted[i - 1]);
  return {
    output,
    mean: mean(values),
    standardDeviation: Math.sqrt(varianceOf(values)),
    minimum,
    maximum,
    entropy: hasEntropy ? entropyOf(sorted, ENTROPY_NEIGHBOURS) : undefined,
  };
}

/** A grid's points are not a sample, so its only error is the noise of the runs, which the replicates measure. */
function responseTo(
  input: SensitivityColumn,
  { output, values, replicates }: Observed,
  onGrid: boolean,
): ResponsePoint[] {
  const gaps = onGrid ? replicates.map(centred) : [];
  return bandsOf(input, onGrid)
    .map((rows) => {
      const [low, high] = extentOf(picked(input.values, rows));
      return {
        output,
        input: input.name,
        at: low === high ? low : mean(picked(input.values, rows)),
        count: rows.length,
        mean: mean(picked(values, rows)),
        standardError: standardErrorOf(onGrid ? gaps.map((gap) => mean(picked(gap, rows))) : picked(values, rows)),
      };
    })
    .sort((a, b) => a.at - b.at);
}

/** The rows of each value, or of each band of quantiles where there are many values. */
function bandsOf({ values, labels }: SensitivityColumn, onGrid: boolean): number[][] {
  const rows = range(values.length);
  const sorted = Float64Array.from(values).sort();
  const levels = sorted.reduce((count, value, i) => count + Number(value !== sorted[i - 1]), 0);
  if (onGrid || labels.length > 0 || levels <= MOST_LEVELS) return groupsBy(rows, (row) => values[row]);
  const bands = Math.min(MOST_BANDS, Math.max(4, Math.floor(rows.length / ROWS_IN_BAND)));
  const tops = Float64Array.from(range(bands), (band) =>
    valueAtRank(sorted, quantileRank((band + 1) / bands, rows.length)),
  );
  return groupsBy(rows, (row) => countBelow(tops, values[row]));
}
