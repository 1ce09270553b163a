import type { Codec } from '@tailgrid/contracts';
import type { Executor, Task, Workspace } from './study.ts';

export interface StepDefinition<Request, Input, Output> {
  readonly name: string;
  readonly input: Codec<Input>;
  readonly output: Codec<Output>;
  compute(input: Input, workspace: Workspace<Request>): Output;
}

export interface Step<Request, Input, Output> extends Task<Request, Input, Output, Output | undefined> {
  /** `work` is in the study's unit. */
  runOn(
    executor: Executor<Request>,
    round: { readonly label: string; readonly work?: number },
    input: Input,
  ): Promise<Output>;
}

/** A task of one batch: a fit or a calibration, which is too heavy for the study's own thread. */
export function step<Request, Input, Output>({
  name,
  input,
  output,
  compute,
}: StepDefinition<Request, Input, Output>): Step<Request, Input, Output> {
  const task: Step<Request, Input, Output> = {
    name,
    batch: input,
    partial: output,
    total: {
      encode: (total) => (total === undefined ? new Uint8Array() : output.encode(total)),
      decode: output.decode,
    },
    evaluate: compute,
    fold: (_nothing, result) => result,
    runOn: (executor, { label, work = 0 }, batch) =>
      executor.run(task, {
        label,
        batches: 1,
        initial: undefined,
        batchAt: () => batch,
        workAt: () => work,
      }) as Promise<Output>,
  };
  return task;
}
