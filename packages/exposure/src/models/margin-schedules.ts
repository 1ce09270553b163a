import type { ExposureMarginSchedule, ExposurePass } from '@tailgrid/contracts';
import { bestSchedule, costOfSchedule, evenSchedule } from '@tailgrid/market/margin-schedule';
import { noMoments, observe } from '@tailgrid/numerics';
import type { NettingSet } from '../book/book.ts';
import { Layout } from '../pricing/layout.ts';
import { Simulation } from '../pricing/simulation.ts';
import { runOf, type Space, setupOf } from '../rounds/workspace.ts';
import { lastDayOf, scheduledSetOf, timeOfDay } from './scheduled-days.ts';
import type { ScheduleChoice } from './settings.ts';

const PILOT_PATHS = 2048;

/** Of the set's move on each business day, from a pilot simulation. */
function dailyVariancesOf({ positions }: NettingSet, days: number, pass: ExposurePass, workspace: Space): number[] {
  const times = Array.from({ length: days + 1 }, (_, day) => timeOfDay(day));
  const unit = { positions, times };
  const simulation = new Simulation(new Layout(runOf(workspace, pass), [unit]), workspace.backend);
  const moments = noMoments(days);
  simulation.forEachBlock({ first: 0, end: Math.min(PILOT_PATHS, workspace.request.paths) }, (_, paths) => {
    const values = times.map((_, day) => simulation.exposuresOf([unit], day).value.slice(0, paths));
    for (let path = 0; path < paths; path++)
      observe(
        moments,
        moments.means.map((_, day) => values[day + 1][path] - values[day][path]),
      );
  });
  return moments.squares.map((squares) => squares / (moments.count - 1));
}

export function fitMarginSchedule(
  choice: ScheduleChoice,
  pass: ExposurePass,
  workspace: Space,
): ExposureMarginSchedule {
  const set = scheduledSetOf(choice, workspace.once(setupOf).book) as NettingSet;
  const { calls, days = lastDayOf(set), objective = 'averageEe' } = choice;
  const problem = {
    dailyVariances: dailyVariancesOf(set, days, pass, workspace),
    objective,
    level: workspace.request.level,
    lagDays: set.margin?.closeOutDays,
  };
  const callDays = bestSchedule(problem, calls);
  const [best, even, withoutCalls] = [callDays, evenSchedule(days, calls), []].map((one) =>
    costOfSchedule(problem, one),
  );
  return { nettingSet: set.id, days, callDays, best, even, withoutCalls };
}
