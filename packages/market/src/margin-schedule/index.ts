import { normalDensity, normalQuantile } from '@tailgrid/numerics';

/** Of a value whose daily moves are independent, normal and without drift. Entry k is the move to day k + 1. */
export interface MarginProblem {
  readonly dailyVariances: readonly number[];
  readonly objective: 'averageEe' | 'peakPfe';
  /** Of the PFE. */
  readonly level: number;
}

/** How the days from one call to the next add to the objective. Day 0 is fully margined. */
interface Costing {
  /** The cost of one day, by the variance that has built up since the last call. */
  ofDay(variance: number): number;
  combine(one: number, other: number): number;
}

function costingOf({ dailyVariances, objective, level }: MarginProblem): Costing {
  const isPeak = objective === 'peakPfe';
  const scale = isPeak ? normalQuantile(level) : normalDensity(0) / dailyVariances.length;
  return { ofDay: (variance) => scale * Math.sqrt(variance), combine: isPeak ? Math.max : (one, other) => one + other };
}

/** The objective under a schedule. A call protects the days after its own. */
export function costOfSchedule(problem: MarginProblem, callDays: readonly number[]): number {
  const { ofDay, combine } = costingOf(problem);
  const calls = new Set(callDays);
  let [cost, variance] = [0, 0];
  for (const [day, added] of problem.dailyVariances.entries()) {
    variance = (calls.has(day) ? 0 : variance) + added;
    cost = combine(cost, ofDay(variance));
  }
  return cost;
}

/** As nearly as whole days allow. */
export function evenSchedule(days: number, calls: number): number[] {
  return Array.from({ length: calls }, (_, i) => Math.round(((i + 1) * days) / (calls + 1)));
}

/** The call days that make the objective least, by dynamic programming. There must be more days than calls. */
export function bestSchedule(problem: MarginProblem, calls: number): number[] {
  const { dailyVariances } = problem;
  const { ofDay, combine } = costingOf(problem);
  const days = dailyVariances.length;
  // For each number of stretches and each day: the least cost of stretches that end on it, and where the last began.
  const least = Array.from({ length: calls + 2 }, () => new Float64Array(days + 1).fill(Infinity));
  const began = least.map(() => new Int32Array(days + 1));
  least[0][0] = 0;
  for (let from = 0; from < days; from++) {
    let [stretch, variance] = [0, 0];
    for (let to = from + 1; to <= days; to++) {
      variance += dailyVariances[to - 1];
      stretch = combine(stretch, ofDay(variance));
      for (let count = 0; count <= Math.min(calls, from); count++) {
        const cost = combine(least[count][from], stretch);
        if (cost >= least[count + 1][to]) continue;
        least[count + 1][to] = cost;
        began[count + 1][to] = from;
      }
    }
  }
  const callDays = [days];
  for (let count = calls + 1; count > 1; count--) callDays.unshift(began[count][callDays[0]]);
  return callDays.slice(0, -1);
}
