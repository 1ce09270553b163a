import type { SensitivityColumn, SensitivityFindings, SensitivityJob } from '@tailgrid/contracts';
import type { Workspace } from '@tailgrid/engine';
import { meansAcross, range } from './columns.ts';
import type { SensitivityRequest } from './request.ts';
import { columnsOf } from './sweep/design.ts';
import { designFor, sweepOf } from './sweep/runs.ts';

export type Bench = Workspace<SensitivityRequest>;

export type Found = Partial<SensitivityFindings> & { readonly warnings?: string[] };

/** One output, and the inputs that it is set against. */
export interface Observed {
  readonly output: string;
  readonly inputs: readonly SensitivityColumn[];
  /** At each point of the sample: the mean of the replicates. */
  readonly values: number[];
  /** For each replicate, the output of every run of the design. A table is one replicate. */
  readonly replicates: number[][];
}

export type Trial = Pick<SensitivityJob, 'input' | 'trial'>;

export const ONE_TRIAL: readonly Trial[] = [{ input: 0, trial: 0 }];

/** What the study knows of an output before any job has run. */
export interface Subject {
  readonly request: SensitivityRequest;
  readonly output: string;
  /** The names of the sample's inputs. */
  readonly inputs: readonly string[];
}

/** A way to look at an output, as jobs that can run on any worker. */
export interface Analysis {
  readonly name: string;
  /** None if the request does not ask for it. `isFirst` is true of one output alone. */
  trials(subject: Subject, isFirst: boolean): readonly Trial[];
  evaluate(observed: Observed, trial: Trial, workspace: Bench): Found & { readonly measures?: number[] };
  /** Makes the findings of all outputs from what their trials found and measured. It must be light. */
  conclude?(evidence: readonly Evidence[]): Found;
}

export interface Evidence {
  readonly subject: Subject;
  readonly trials: readonly (Trial & { readonly measures: number[] })[];
}

export function inputsFor(workspace: Bench): SensitivityColumn[] {
  const { request } = workspace;
  return request.data?.inputs ?? columnsOf(sweepOf(request), workspace.once(designFor));
}

export function replicatesOf(responses: readonly number[], count: number): number[][] {
  const runs = responses.length / count;
  return range(count).map((replicate) => responses.slice(replicate * runs, (replicate + 1) * runs));
}

export function observedIn({ output, responses }: SensitivityJob, workspace: Bench): Observed {
  const { request } = workspace;
  const inputs = workspace.once(inputsFor);
  if (request.data) {
    const { name, values } = request.data.outputs[output];
    return { output: name, inputs, values, replicates: [values] };
  }
  const sweep = sweepOf(request);
  const replicates = replicatesOf(responses, sweep.replicates);
  const values = meansAcross(replicates).slice(0, inputs[0].values.length);
  return { output: sweep.outputs[output].name, inputs, values, replicates };
}
