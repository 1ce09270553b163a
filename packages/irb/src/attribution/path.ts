import type { Drivers } from '@tailgrid/credit';
import { sum } from '@tailgrid/numerics';
import { gaussLegendre } from '@tailgrid/numerics/quadrature';
import type { Move } from './move.ts';

const RULE = gaussLegendre(7, 0, 1);
/** What a stretch of the path may leave unexplained, as a share of the loan's RWA. */
const TOLERANCE = 1e-12;
/** Far more than any kink needs. It ends the search where rounding alone is above the tolerance. */
const MOST_HALVINGS = 200;

function driversAt({ from, to }: Move, t: number): Drivers {
  return {
    ead: from.ead + t * (to.ead - from.ead),
    pd: from.pd + t * (to.pd - from.pd),
    lgd: from.lgd + t * (to.lgd - from.lgd),
    maturity: from.maturity + t * (to.maturity - from.maturity),
  };
}

/** Where, between 0 and 1, a floor or a cap starts or ceases to bind. */
function kinksOf({ from, to, weighting: { terms } }: Move): number[] {
  const crossing = (driver: keyof Drivers, bound: number): number =>
    (bound - from[driver]) / (to[driver] - from[driver]);
  return [
    crossing('pd', terms.pdFloor),
    crossing('lgd', terms.lgdFloor),
    crossing('maturity', terms.leastMaturity),
    crossing('maturity', terms.mostMaturity),
  ]
    .filter((t) => t > 0 && t < 1)
    .sort((a, b) => a - b);
}

function integralsOver(move: Move, start: number, end: number): number[] {
  const { from, to, weighting } = move;
  let [ead, pd, lgd, maturity] = [0, 0, 0, 0];
  for (let node = 0; node < RULE.nodes.length; node++) {
    const drivers = driversAt(move, start + (end - start) * RULE.nodes[node]);
    const slope = weighting.derivatives(drivers);
    const weight = (end - start) * RULE.weights[node];
    ead += weight * slope.riskWeight;
    pd += weight * drivers.ead * slope.pd;
    lgd += weight * drivers.ead * slope.lgd;
    maturity += weight * drivers.ead * slope.maturity;
  }
  return [
    ead * (to.ead - from.ead),
    pd * (to.pd - from.pd),
    lgd * (to.lgd - from.lgd),
    maturity * (to.maturity - from.maturity),
  ];
}

/**
 * The Aumann-Shapley values of EAD, PD, LGD and maturity: each one's partial derivative, integrated along the straight
 * line between the dates. A stretch is halved until its four integrals add up to the exact change over it, which also
 * finds the kink where a guarantee starts to count.
 */
export function pathIntegrals(move: Move): number[] {
  const rwaAt = (t: number): number => move.weighting.rwa(driversAt(move, t));
  const totals = [0, 0, 0, 0];
  let start = { t: 0, rwa: rwaAt(0) };
  const ends = [...kinksOf(move), 1].map((t) => ({ t, rwa: rwaAt(t) })).reverse();
  let scale = Math.max(start.rwa, ends[0].rwa);
  for (let halvings = 0; ends.length > 0; ) {
    const end = ends[ends.length - 1];
    const parts = integralsOver(move, start.t, end.t);
    scale = Math.max(scale, Math.abs(parts[0]));
    if (Math.abs(end.rwa - start.rwa - sum(parts)) > TOLERANCE * scale && halvings++ < MOST_HALVINGS) {
      const t = (start.t + end.t) / 2;
      ends.push({ t, rwa: rwaAt(t) });
      continue;
    }
    for (let driver = 0; driver < parts.length; driver++) totals[driver] += parts[driver];
    start = end;
    ends.pop();
  }
  return totals;
}
