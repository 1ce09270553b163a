import { codine, fitGaussianCopula, mice, mine } from '@tailgrid/learning/copulas';
import { mean } from '@tailgrid/numerics';
import { densityErrors, gumbel, twoModePairs } from '../../../packages/learning/src/testing/copulas.ts';
import type { Row } from './row.ts';

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const optionsOf = (seed: number) => ({ stream: { seed, purpose: 0, owner: 0 } });

/** The thesis's errors by sample size, of MICE and then of CODINE. */
const GUMBEL_ERRORS = {
  50: { whole: [0.308, 0.381], centre: [0.153, 0.372] },
  100: { whole: [0.341, 0.296], centre: [0.244, 0.197] },
  150: { whole: [0.241, 0.361], centre: [0.173, 0.273] },
  200: { whole: [0.209, 0.245], centre: [0.135, 0.2] },
  400: { whole: [0.246, 0.333], centre: [0.138, 0.276] },
  2000: { whole: [0.204, 0.236], centre: [0.125, 0.164] },
  4000: { whole: [0.204, 0.242], centre: [0.127, 0.149] },
};
const VARIANCES = { size: 150, thesis: [0.00122, 0.001956] };
const REGIONS = { whole: 'whole square', centre: '0.2 to 0.8' };

export type GumbelSize = keyof typeof GUMBEL_ERRORS;
export const GUMBEL_SIZES = Object.keys(GUMBEL_ERRORS).map(Number) as GumbelSize[];

function variance(values: number[]): number {
  return (mean(values.map((value) => (value - mean(values)) ** 2)) * values.length) / (values.length - 1);
}

/** The error of each density learnt from `size` draws of Gumbel's copula of 2, as a mean over ten seeds. */
export function gumbelRows(size: GumbelSize): Row[] {
  const copula = gumbel(2);
  const learners = [(...given: Parameters<typeof mice>) => mice(...given).density, codine, fitGaussianCopula];
  const errors = learners.map((learn) =>
    SEEDS.map((seed) => densityErrors(learn(...copula.sample(size, seed), optionsOf(seed)), copula.density)),
  );
  const row = (result: string, thesis: number[], ours: number[], digits: number): Row => {
    const named = (figures: number[]) =>
      figures.map((figure, i) => `${['MICE', 'CODINE', 'Gaussian'][i]} ${figure.toFixed(digits)}`).join(', ');
    return { result: `${result}, n = ${size}`, thesis: named(thesis), ours: named(ours), met: ours[0] < thesis[0] };
  };
  const over = (region: keyof typeof REGIONS, summary: (values: number[]) => number) =>
    errors.map((bySeed) => summary(bySeed.map((error) => error[region])));
  const rows = (['whole', 'centre'] as const).map((region) =>
    row(`Density error, ${REGIONS[region]}`, GUMBEL_ERRORS[size][region], over(region, mean), 3),
  );
  return size === VARIANCES.size
    ? [...rows, row('Variance of the density error', VARIANCES.thesis, over('whole', variance), 5)]
    : rows;
}

const TWO_MODES = {
  x: { truth: 0.979, thesis: { MICE: 0.86, MINE: 0.94 } },
  y: { truth: 0.918, thesis: { MICE: 0.73, MINE: 0.53 } },
};
const ESTIMATORS = {
  MICE: (...given: Parameters<typeof mice>) => mice(...given).density.information,
  MINE: (...given: Parameters<typeof mine>) => mine(...given).information,
};

/** The index √(1 - e^(-2 MI)) of X and of Y with (2X² + 3Y)(ZX + (1 - Z)Y), on 1,000 draws, as a mean over ten seeds. */
export function twoModeRows(): Row[] {
  return (['MICE', 'MINE'] as const).flatMap((method) =>
    (['x', 'y'] as const).map((input) => {
      const { truth, thesis } = TWO_MODES[input];
      const informations = SEEDS.map((seed) => ESTIMATORS[method](...twoModePairs(input, 1000, seed), optionsOf(seed)));
      const ours = mean(informations.map((nats) => Math.sqrt(1 - Math.exp(-2 * nats))));
      return {
        result: `Index of ${input.toUpperCase()} by ${method}, truly ${truth}`,
        thesis: String(thesis[method]),
        ours: ours.toFixed(3),
        met: Math.abs(ours - truth) < Math.abs(thesis[method] - truth),
      };
    }),
  );
}
