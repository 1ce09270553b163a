import { ComputationFailed } from '@tailgrid/engine';
import type { Rows } from '@tailgrid/numerics';
import { type Domain, distanceOf, type FittedProxy, predictorOf } from './proxy.ts';

/** Values of the risk factors, a row for each scenario. */
export interface Scenarios {
  readonly factors: readonly string[];
  readonly ids: readonly string[];
  readonly points: Rows;
}

export interface ProxyValue {
  readonly id: string;
  readonly ownFunds: number;
  /** The factors that are outside their fitted range. */
  readonly outside: string[];
  /** Whether any is, or together they are further from the centre than every fitted point. */
  readonly extrapolated: boolean;
}

const MOST_NAMED = 5;

/** The scenarios have the proxy's factors, in its order. */
export function proxyValues(proxy: FittedProxy, { ids, points }: Scenarios): ProxyValue[] {
  const predictor = predictorOf(proxy);
  return points.map((point, row) => {
    const ownFunds = predictor.predict(point);
    if (!Number.isFinite(ownFunds)) throw new ComputationFailed(`the proxy overflows in scenario number ${row + 1}`);
    return { id: ids[row], ownFunds, ...placeIn(proxy, point) };
  });
}

function placeIn({ factors, reach }: Domain, point: readonly number[]): Pick<ProxyValue, 'outside' | 'extrapolated'> {
  const outside = factors.filter(({ low, high }, i) => point[i] < low || point[i] > high).map(({ name }) => name);
  return { outside, extrapolated: outside.length > 0 || distanceOf(factors, point) > reach };
}

export function extrapolationWarnings(values: readonly ProxyValue[]): string[] {
  const beyond = values.filter(({ extrapolated }) => extrapolated);
  if (beyond.length === 0) return [];
  const named = beyond
    .slice(0, MOST_NAMED)
    .map(({ id, outside }) => `${id} (${outside.join(', ') || 'its factors together'})`);
  const others = beyond.length > MOST_NAMED ? ', and others' : '';
  return [
    `The proxy extrapolates in ${beyond.length} of ${values.length} scenarios, which lie outside the range that it was fitted on: ${named.join(', ')}${others}.`,
  ];
}
