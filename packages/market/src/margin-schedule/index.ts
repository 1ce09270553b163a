import { normalDensity, normalQuantile } from '@tailgrid/numerics';

/** Of a value whose daily moves are independent, normal and without drift. Entry k is the move to day k + 1. */
export interface MarginProblem {
  readonly dailyVariances: readonly number[];
  readonly objective: 'averageEe' | 'peakPfe';
  /** Of the PFE. */
  readonly level: number;
  /** How many days after a call it begins to protect: the close-out period. Never under 1. */
  readonly lagDays?: number;
}

/** Day 0 is fully margined. */
interface Costing {
  /** What a call on `call` leaves of the objective on `day`. */
  ofDay(call: number, day: number): number;
  combine(one: number, other: number): number;
  readonly lag: number;
}

function costingOf({ dailyVariances, objective, level, lagDays = 1 }: MarginProblem): Costing {
  const isPeak = objective === 'peakPfe';
  const scale = isPeak ? normalQuantile(level) : normalDensity(0) / dailyVariances.length;
  const builtUp = [0];
  for (const [day, variance] of dailyVariances.entries()) builtUp.push(builtUp[day] + variance);
  return {
    ofDay: (call, day) => (day < builtUp.length ? scale * Math.sqrt(builtUp[day] - builtUp[call]) : 0),
    combine: isPeak ? Math.max : (one, other) => one + other,
    lag: Math.max(lagDays, 1),
  };
}

/** The objective under a schedule, whose days rise. */
export function costOfSchedule(problem: MarginProblem, callDays: readonly number[]): number {
  const { ofDay, combine, lag } = costingOf(problem);
  let cost = 0;
  for (let day = 1; day <= problem.dailyVariances.length; day++)
    cost = combine(cost, ofDay(callDays.findLast((call) => call + lag <= day) ?? 0, day));
  return cost;
}

/** As nearly as whole days allow. */
export function evenSchedule(days: number, calls: number): number[] {
  return Array.from({ length: calls }, (_, i) => Math.round(((i + 1) * days) / (calls + 1)));
}

/** The call days that make the objective least, by dynamic programming. There must be more days than calls. */
export function bestSchedule(problem: MarginProblem, calls: number): number[] {
  const { ofDay, combine, lag } = costingOf(problem);
  const days = problem.dailyVariances.length;
  // For each number of stretches and each day: the least cost of stretches that end on it, and where the last began.
  const least = Array.from({ length: calls + 2 }, () => new Float64Array(days + 1).fill(Infinity));
  const began = least.map(() => new Int32Array(days + 1));
  least[0][0] = 0;
  for (let day = 1; day < lag; day++) least[0][0] = combine(least[0][0], ofDay(0, day));
  for (let from = 0; from < days; from++) {
    let stretch = 0;
    for (let to = from + 1; to <= days; to++) {
      stretch = combine(stretch, ofDay(from, to - 1 + lag));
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
