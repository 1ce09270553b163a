import { type CompileOptions, compile, type Kernel, type Table, type Vec } from '@tailgrid/kernel';
import { zeroRate } from '@tailgrid/market';
import { type Cohort, yearlyTermsOf } from '../cohorts.ts';
import { exitsForfeitInterest, targetBonusRate } from '../fund/crediting-terms.ts';
import { dynamicLapse } from '../fund/dynamic-lapse.ts';
import type { Opening } from '../opening.ts';

/** What a cohort brings to the sums that the fund sees, by climate and period, at about their worth to shareholders. */
export interface Profiles {
  /** For each unit of its reserve. */
  readonly ofReserves: Float64Array[];
  /** For each unit of its yearly costs. */
  readonly ofCosts: Float64Array[];
}

/** Lasting states of the market: rates against today's, and the share of their target bonus that policies are served. */
const CLIMATES = [
  { rateMove: -0.02, shareOfTarget: 1 },
  { rateMove: -0.01, shareOfTarget: 0.2 },
  { rateMove: 0, shareOfTarget: 1 },
  { rateMove: 0, shareOfTarget: 0 },
  { rateMove: 0.02, shareOfTarget: 0.8 },
  { rateMove: 0.03, shareOfTarget: 0.4 },
];

const PERIOD_ENDS = [2, 5, 10, 18, Infinity];
const TERMS = ['deathRate', 'lapseRate', 'guaranteedRate', 'matures'] as const;

/** Of each line. Reserves count through a yield, and exits through how far a stress moves the margins that they end. */
const WORTH = {
  reserve: 0.02,
  participating: 0.02,
  fees: 1,
  guaranteed: 1,
  targetBonus: 1,
  deaths: 0.02,
  lapses: 0.05,
};
const LINES = Object.keys(WORTH) as (keyof typeof WORTH)[];

/** Yearly costs are about this share of a reserve. */
export const COSTS_PER_RESERVE = 0.005;

const CAPACITY = 256;

/** Runs each cohort off alone, one to a path. This only steers the choice of points: the fund itself measures the error. */
export function profilesOf(opening: Opening, cohorts: readonly Cohort[], backend: CompileOptions['backend']): Profiles {
  const { model } = opening;
  const compiled = compile({ backend, capacity: CAPACITY }, (kernel) => runOff(kernel, opening));
  const profiles: Profiles = { ofReserves: [], ofCosts: [] };
  const terms = new Float64Array(CAPACITY * model.horizon * TERMS.length);
  for (let first = 0; first < cohorts.length; first += CAPACITY) {
    const some = cohorts.slice(first, first + CAPACITY);
    const yearly = yearlyTermsOf(model, some);
    for (const [i, name] of TERMS.entries()) {
      for (let path = 0; path < some.length; path++) {
        for (let year = 0; year < model.horizon; year++)
          terms[(path * model.horizon + year) * TERMS.length + i] = yearly[name][year * some.length + path];
      }
    }
    const contracts = some.flatMap(({ profitSharingRate, fee }) => [profitSharingRate, fee]);
    compiled.setPaths(compiled.tables.terms, terms, some.length);
    compiled.setPaths(compiled.tables.contract, contracts, some.length);
    compiled.run(some.length);
    for (const name of ['ofReserves', 'ofCosts'] as const) {
      const values = compiled.getPaths(compiled.tables[name], some.length);
      const width = values.length / some.length;
      profiles[name].push(...some.map((_, i) => values.subarray(i * width, (i + 1) * width)));
    }
  }
  return profiles;
}

function runOff(
  kernel: Kernel,
  { model, discountFactors }: Opening,
): Record<'terms' | 'contract' | keyof Profiles, Table> {
  const { horizon, crediting, dynamicLapses } = model;
  const periods = Array.from({ length: horizon }, (_, elapsed) => PERIOD_ENDS.findIndex((end) => elapsed < end));
  const shape = [CLIMATES.length, periods[horizon - 1] + 1];
  const [terms, contract] = [kernel.input(horizon, TERMS.length), kernel.input(2)];
  const [ofReserves, ofCosts] = [kernel.output(...shape, LINES.length), kernel.output(...shape)];
  const [share, fee] = [contract.at(0), contract.at(1)];
  const discounts = kernel.constants(discountFactors);

  for (const [climate, { rateMove, shareOfTarget }] of CLIMATES.entries()) {
    const marketRate = zeroRate(model.curve, crediting.marketTerm) + rateMove;
    const benchmark = kernel.constant(marketRate + crediting.targetSpread);
    const [reserve, count, extraLapses] = [kernel.variable(1), kernel.variable(1), kernel.variable(0)];
    kernel.loop(0, horizon, (year) => {
      const [deathRate, lapseRate, guaranteedRate, matures] = TERMS.map((_, i) => terms.at(year, i));
      const targetBonus = targetBonusRate(benchmark, { profitSharingRate: share, fee, guaranteedRate }, crediting);
      const lapsing = lapseRate.add(extraLapses.get()).clamp(0, 1);
      const staying = deathRate.complement().mul(matures.complement()).mul(lapsing.complement());
      const credited = (rate: Vec): Vec =>
        exitsForfeitInterest(crediting) ? rate.mul(staying.add(deathRate.complement().mul(matures))) : rate;
      const rates: Record<keyof typeof WORTH, Vec | number> = {
        reserve: 1,
        participating: share,
        fees: fee,
        guaranteed: credited(guaranteedRate),
        targetBonus: credited(targetBonus),
        deaths: deathRate,
        lapses: lapseRate,
      };
      const [period, discount] = [kernel.lookup(periods, year), discounts.at(year.plus(1))];
      for (const [i, line] of LINES.entries()) {
        const worth = reserve.get().mul(discount).mul(rates[line]).mul(WORTH[line]);
        ofReserves.set([climate, period, i], ofReserves.at(climate, period, i).add(worth));
      }
      ofCosts.set([climate, period], ofCosts.at(climate, period).add(count.get().mul(discount).mul(COSTS_PER_RESERVE)));

      const servedRate = guaranteedRate.add(targetBonus.mul(shareOfTarget));
      reserve.set(reserve.get().mul(servedRate.add(1)).mul(staying));
      count.set(count.get().mul(staying));
      extraLapses.set(dynamicLapse(servedRate.sub(marketRate + dynamicLapses.expectedSpread), dynamicLapses));
    });
  }
  return { terms, contract, ofReserves, ofCosts };
}
