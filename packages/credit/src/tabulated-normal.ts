import { normalCdf, normalDensity } from '@tailgrid/numerics';

const REACH = 8;
const NODES_A_UNIT = 16;
/** Enough for every digit, half a step from the farthest node. */
const TERMS = 13;

/** Taylor's coefficients of N at x. Its derivatives are the density times Hermite's polynomials, with alternate signs. */
function seriesAt(x: number): number[] {
  const series = [normalCdf(x), normalDensity(x)];
  for (let k = 2; k < TERMS; k++) series.push(-(x * series[k - 1] + ((k - 2) / (k - 1)) * series[k - 2]) / k);
  return series;
}

const SERIES = Float64Array.from(
  Array.from({ length: 2 * REACH * NODES_A_UNIT + 1 }, (_, node) => seriesAt(node / NODES_A_UNIT - REACH)).flat(),
);

/** As accurate as `normalCdf`, without its long chain of divisions: an attribution needs a dozen values for each loan. */
export function tabulatedNormalCdf(x: number): number {
  if (!(Math.abs(x) < REACH)) return normalCdf(x);
  const steps = Math.round(x * NODES_A_UNIT);
  const distance = x - steps / NODES_A_UNIT;
  const first = (steps + REACH * NODES_A_UNIT) * TERMS;
  let value = 0;
  for (let k = TERMS - 1; k >= 0; k--) value = value * distance + SERIES[first + k];
  return value;
}
