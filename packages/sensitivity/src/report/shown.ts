import type { SensitivityColumn, SensitivityFindings, SensitivityIndex, SensitivityResult } from '@tailgrid/contracts';
import { decimalsFor, type Format, fixed } from '@tailgrid/report';
import { rhoOf } from '../information/local.ts';
import { INFORMATION_METHODS, type SensitivityRequest } from '../request.ts';

export interface RankedIndex extends SensitivityIndex {
  /** From 1, among the inputs, for one output and method. */
  readonly rank: number;
  readonly rho?: number;
}

/** A result, with its points wherever they came from, and its indices in order of output, method and rank. */
export interface Shown extends Omit<SensitivityFindings, 'indices'> {
  readonly request: SensitivityRequest;
  readonly indices: RankedIndex[];
  readonly inputColumns: readonly SensitivityColumn[];
  readonly outputColumns: readonly SensitivityColumn[];
  readonly standardErrors: readonly SensitivityColumn[];
  readonly points: number;
}

export const METHOD_TITLES: Readonly<Record<string, string>> = {
  'sobol-first': 'Sobol, first order',
  'sobol-total': 'Sobol, total',
  shapley: 'Shapley effect',
  ksg: 'Mutual information, nearest neighbours',
  mine: 'Mutual information, MINE',
  mice: 'Mutual information, MICE',
  regression: 'R² alone',
};

export const isInformation = (method: string): boolean => INFORMATION_METHODS.some((name) => name === method);

export const indexText: Format = fixed(3);

export function shown(request: SensitivityRequest, result: SensitivityResult): Shown {
  const findings = result.findings as SensitivityFindings;
  const { inputs = [], outputs = [] } = request.data ?? result.points ?? {};
  const indices = findings.outputs.flatMap(({ output }) =>
    Object.keys(METHOD_TITLES).flatMap((method) =>
      findings.indices
        .filter((index) => index.output === output && index.method === method)
        .sort((a, b) => b.value - a.value)
        .map((index, i) => ({ ...index, rank: i + 1, rho: isInformation(method) ? rhoOf(index.value) : undefined })),
    ),
  );
  return {
    ...findings,
    request,
    indices,
    inputColumns: inputs,
    outputColumns: outputs,
    standardErrors: result.standardErrors,
    points: outputs[0].values.length,
  };
}

/** The indices of one output, a list for each method. */
export function rankingsOf({ indices }: Shown, output: string): RankedIndex[][] {
  return Object.keys(METHOD_TITLES)
    .map((method) => indices.filter((index) => index.output === output && index.method === method))
    .filter(({ length }) => length > 0);
}

/** A category's label, or else the number. */
export function cellOf({ labels }: SensitivityColumn, value: number): string | number {
  return labels[value] ?? value;
}

/** Enough decimals to tell apart values that have this spread. */
export const formatFor = (spread: number): Format => fixed(decimalsFor(spread));
