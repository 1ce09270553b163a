import {
  type CurveModel,
  codecOf,
  type NormalSampleDistances,
  type ResidualDiagnostics,
  type Span,
} from '@tailgrid/contracts';
import type { Executor, Task } from '@tailgrid/engine';
import { factorPaths, residualsOf } from '@tailgrid/market/curve-model';
import { fillNormals } from '@tailgrid/numerics';
import { type BacktestRequest, calibrationHistoryOf } from './request.ts';
import {
  arch,
  breuschPagan,
  correlationOf,
  jarqueBera,
  kolmogorovSmirnovDistance,
  ljungBox,
  shapeOf,
} from './statistics.ts';

const DRAWS_PER_BATCH = 1_000_000;

/** Over the dates of the calibration. */
export function factorResiduals(
  request: BacktestRequest,
  model: CurveModel,
): { path: number[]; residuals: number[] }[] {
  return factorPaths(model, calibrationHistoryOf(request)).map((path, k) => ({
    path,
    residuals: residualsOf(model.factors[k], path, model.stepsPerYear),
  }));
}

export function diagnose(
  request: BacktestRequest,
  model: CurveModel,
  normalDistances: readonly number[],
): ResidualDiagnostics[] {
  const factors = factorResiduals(request, model);
  return factors.map(({ path, residuals }) => {
    const shape = shapeOf(residuals);
    const distance = kolmogorovSmirnovDistance(Float64Array.from(residuals));
    const asFar = normalDistances.filter((simulated) => simulated >= distance).length;
    return {
      count: residuals.length,
      ...shape,
      correlations: factors.map((other) => correlationOf(residuals, other.residuals)),
      kolmogorovSmirnov: { statistic: distance, pValue: (asFar + 1) / (normalDistances.length + 1) },
      jarqueBera: jarqueBera(shape, residuals.length),
      ljungBox: ljungBox(residuals, request.ljungBoxLags),
      breuschPagan: breuschPagan(residuals, path.slice(0, -1)),
      arch: arch(residuals),
    };
  });
}

const residualCount = (request: BacktestRequest): number => calibrationHistoryOf(request).dates.length - 1;

/** Kolmogorov's own law does not hold when the mean and sd come from the sample (Lilliefors 1967). */
export const normalSamplesTask: Task<BacktestRequest, Span, NormalSampleDistances, NormalSampleDistances> = {
  name: 'normal-samples',
  batch: codecOf('Span'),
  partial: codecOf('NormalSampleDistances'),
  total: codecOf('NormalSampleDistances'),
  evaluate({ first, end }, { request }) {
    const sample = new Float64Array(residualCount(request));
    const distances = Array.from({ length: end - first }, (_, i) => {
      fillNormals({ seed: request.seed, purpose: 0, owner: 0 }, first + i, sample.length, sample);
      return kolmogorovSmirnovDistance(sample);
    });
    return { distances };
  },
  fold: (total, { distances }) => ({ distances: total.distances.concat(distances) }),
};

export function simulateNormalSamples(
  request: BacktestRequest,
  executor: Executor<BacktestRequest>,
): Promise<NormalSampleDistances> {
  const each = Math.ceil(DRAWS_PER_BATCH / residualCount(request));
  const batchAt = (index: number): Span => ({
    first: index * each,
    end: Math.min(request.simulations, (index + 1) * each),
  });
  return executor.run(normalSamplesTask, {
    label: 'simulating normal samples',
    batches: Math.ceil(request.simulations / each),
    initial: { distances: [] },
    batchAt,
    workAt: (index) => batchAt(index).end - batchAt(index).first,
  });
}
