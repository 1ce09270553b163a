import { Fold, runStudy, type Study, type StudyResult, taskNamed, type Workspace } from '@tailgrid/engine';
import { withNumber } from './fields.ts';
import type { Shown } from './outputs.ts';
import type { Sweep } from './request.ts';

/** A study that can be swept. */
export interface Sweepable {
  readonly name: string;
  readonly study: Study;
  present(request: unknown, result: unknown): Shown;
}

/** The values of a point that choose its variant. */
export function variantValuesAt({ inputs }: Pick<Sweep, 'inputs'>, point: readonly number[]): number[] {
  return point.filter((_, input) => inputs[input].fields.length === 0);
}

/** A variant's request, with the values of a point in the inputs' fields. */
export function withPoint(variant: unknown, { inputs }: Pick<Sweep, 'inputs'>, point: readonly number[]): unknown {
  return inputs.reduce(
    (request, { fields }, input) => fields.reduce((part, field) => withNumber(part, field, point[input]), request),
    variant,
  );
}

/** Such as "shift = 0.1, regime = calm". */
export function pointText({ inputs }: Pick<Sweep, 'inputs'>, point: readonly number[]): string {
  return inputs.map(({ name, cases }, i) => `${name} = ${cases[point[i]]?.label ?? point[i]}`).join(', ');
}

/** Runs a whole study on this thread, through the same codecs and folds as on its own, and so to the same bits. */
export async function runWithin(
  study: Study,
  request: Uint8Array,
  workspace: Workspace<unknown>,
): Promise<StudyResult> {
  const { result } = await runStudy(study, request, async (order) => {
    const task = taskNamed(study, order.opening.task);
    const fold = new Fold(task, order.opening);
    for (let index = 0; index < order.opening.batches; index++) {
      const partial = await task.evaluate(task.batch.decode(order.batchAt(index)), workspace);
      fold.add(index, task.partial.encode(partial));
    }
    return fold.record();
  });
  return study.result.decode(result);
}
