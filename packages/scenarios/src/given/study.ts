import {
  codecOf,
  type GivenPathsBatch,
  type GivenPathsMoments,
  type ScenarioTestsResult,
  type SimulatedPrice,
  type Span,
} from '@tailgrid/contracts';
import type { Study, Task } from '@tailgrid/engine';
import { Draws, judgeMartingales, type MartingaleTests, pathBatches } from '@tailgrid/market';
import { noMoments, pooled, standardError } from '@tailgrid/numerics';
import { FALSE_ALARM_RATE, martingaleWarnings } from '../verdicts.ts';
import { martingaleChecks, swaptionChecks } from './checks.ts';
import { type ScenarioTestsRequest, scenarioTestsRequest } from './request.ts';

const pathsTask: Task<ScenarioTestsRequest, GivenPathsBatch, GivenPathsMoments, GivenPathsMoments> = {
  name: 'paths',
  batch: codecOf('GivenPathsBatch'),
  partial: codecOf('GivenPathsMoments'),
  total: codecOf('GivenPathsMoments'),
  evaluate({ paths }, { request }) {
    const { first, end } = paths as Span;
    const measures = [
      ...martingaleChecks(request).checks.map(({ valueOn }) => valueOn),
      ...swaptionChecks(request).checks.map(({ payoffOn }) => payoffOn),
    ];
    const draws = new Draws(measures.length, request.tables.antithetic, 'the tests');
    for (let path = first; path < end; path++)
      draws.add(
        path,
        Float64Array.from(measures, (measure) => measure(path)),
      );
    return draws.moments;
  },
  fold: pooled,
};

export function givenMartingaleTests(
  { tolerance }: ScenarioTestsRequest,
  result: Pick<ScenarioTestsResult, 'martingales' | 'draws'>,
): MartingaleTests {
  return judgeMartingales(result, { falseAlarmRate: FALSE_ALARM_RATE, rounding: tolerance });
}

/** The martingale and market-consistency tests of the scenarios study, on tables that another generator made. */
export const scenarioTests: Study<ScenarioTestsRequest, ScenarioTestsResult> = {
  name: 'scenario-tests',
  request: scenarioTestsRequest,
  result: codecOf('ScenarioTestsResult'),
  tasks: [pathsTask],
  workUnit: 'paths',
  plannedWork: ({ tables }) => tables.paths,

  async run(request, executor) {
    const batches = pathBatches(request.tables.paths);
    const moments = await executor.run(pathsTask, {
      label: 'testing the paths',
      batches: batches.length,
      initial: noMoments(0),
      batchAt: (index) => ({ paths: batches[index] }),
      workAt: (index) => batches[index].end - batches[index].first,
    });
    const meanAt = (measure: number): SimulatedPrice => ({
      mean: moments.means[measure],
      standardError: standardError(moments, measure),
    });
    const [martingales, swaptions] = [martingaleChecks(request), swaptionChecks(request)];
    const tested = {
      draws: moments.count,
      martingales: martingales.checks.map(({ asset, year }, i) => ({ asset, year, ...meanAt(i) })),
      swaptions: swaptions.checks.map((_, i) => meanAt(martingales.checks.length + i)),
    };
    return {
      ...tested,
      warnings: [
        ...martingales.warnings,
        ...swaptions.warnings,
        ...martingaleWarnings(givenMartingaleTests(request, tested)),
      ],
    };
  },
};
