import type { BandExceedances, SeriesBacktest } from '@tailgrid/contracts';
import type { Band } from '@tailgrid/market/curve-model';
import { type BacktestRequest, startOf } from './request.ts';
import type { Series } from './series.ts';
import { kupiec } from './statistics.ts';

/** A value, and the band that had been drawn for it. */
export interface Trial extends Band {
  /** Its position in the history. */
  readonly date: number;
  readonly observed: number;
}

const datesFrom = (first: number, { observed }: Series): number[] => [...observed.keys()].slice(first);

export function trialsFromStart(request: BacktestRequest, series: Series): Trial[] {
  const start = startOf(request);
  return datesFrom(start + 1, series).map((date) => ({
    date,
    observed: series.observed[date],
    ...series.bandsOver((date - start) / request.model.stepsPerYear)(start),
  }));
}

export function rollingTrials(request: BacktestRequest, series: Series): Trial[] {
  const { horizonSteps, model } = request;
  const bandFrom = series.bandsOver(horizonSteps / model.stepsPerYear);
  return datesFrom(startOf(request) + horizonSteps, series).map((date) => ({
    date,
    observed: series.observed[date],
    ...bandFrom(date - horizonSteps),
  }));
}

function exceedancesOf(trials: readonly Trial[]): BandExceedances {
  return {
    trials: trials.length,
    above: trials.filter(({ observed, upper }) => observed > upper).length,
    below: trials.filter(({ observed, lower }) => observed < lower).length,
  };
}

export function backtestOf(request: BacktestRequest, series: Series): SeriesBacktest {
  const rolling = rollingTrials(request, series);
  const independent = exceedancesOf(rolling.filter((_, i) => i % request.horizonSteps === 0));
  return {
    series: series.name,
    fromStart: exceedancesOf(trialsFromStart(request, series)),
    rolling: exceedancesOf(rolling),
    independent,
    kupiecAbove: kupiec(independent.above, independent.trials, 1 - request.level),
    kupiecBelow: kupiec(independent.below, independent.trials, 1 - request.level),
  };
}
