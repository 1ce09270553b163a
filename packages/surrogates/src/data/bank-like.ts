import { Draws, log, normalQuantile, type Stream } from '@tailgrid/numerics';
import { GRADES } from './lattice.ts';

const PD = { median: 0.015, logDeviation: 1.1 };
/** Each LGD, once for every loan in a hundred that has it. */
const LGDS = [
  [0, 41],
  [0.16, 3],
  [0.2, 3],
  [0.3, 22],
  [0.33, 15],
  [0.35, 11],
  [0.4, 3],
  [0.44, 2],
].flatMap(([lgd, percent]) => new Array<number>(percent).fill(lgd));
/** The other loans are spread evenly between these two maturities. */
const [SHORT, LONG] = [
  { years: 1, share: 0.3 },
  { years: 5, share: 0.2 },
];

/** Made-up loans with the look of a bank's corporate book. The three drivers are independent. */
export function bankLikeRows(count: number, stream: Stream): number[][] {
  const draws = new Draws(stream);
  return Array.from({ length: count }, (_, row) => {
    draws.startPath(row);
    return [gradeAt(draws.uniform()), LGDS[Math.floor(draws.uniform() * LGDS.length)], maturityAt(draws.uniform())];
  });
}

/** The grade nearest, in logarithms, to a quantile of the lognormal. */
function gradeAt(probability: number): number {
  const fromBest = log(PD.median / GRADES[0]) + PD.logDeviation * normalQuantile(probability);
  const grade = Math.round(fromBest / log(GRADES[1] / GRADES[0]));
  return GRADES[Math.min(Math.max(grade, 0), GRADES.length - 1)];
}

function maturityAt(probability: number): number {
  const between = (probability - SHORT.share) / (1 - SHORT.share - LONG.share);
  return SHORT.years + (LONG.years - SHORT.years) * Math.min(Math.max(between, 0), 1);
}
