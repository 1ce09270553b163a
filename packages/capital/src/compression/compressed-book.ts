import { cohortsOf, compressedModel, openingOf, representativesOf, type SavingsModel } from '@tailgrid/alm';
import { type CompressedBatch, type CompressedBook, codecOf } from '@tailgrid/contracts';
import { type Executor, step, type Task, type Workspace, workspaceFor } from '@tailgrid/engine';
import type { CapitalRequest } from '../request.ts';

export type CompressibleModel = SavingsModel & Required<Pick<SavingsModel, 'compression'>>;

export const compressibleModelOf = ({ model }: CapitalRequest): CompressibleModel => model.savings as CompressibleModel;

/** A book that is small enough already is left as it is. */
export function needsCompression({ model: { savings } }: CapitalRequest): boolean {
  return savings?.compression !== undefined && cohortsOf(savings).length > savings.compression.points;
}

export const compressionStep = step({
  name: 'compression',
  input: codecOf('CompressionOrder'),
  output: codecOf('CompressedBook'),
  compute(_order, { request, backend }: Workspace<CapitalRequest>) {
    const model = compressibleModelOf(request);
    return { representatives: representativesOf(openingOf(model), model.compression.points, backend) };
  },
});

/** What a method sees: the same request, with the representatives for its model points. */
export function requestOn({ representatives }: CompressedBook, request: CapitalRequest): CapitalRequest {
  return { ...request, model: { savings: compressedModel(compressibleModelOf(request), representatives) } };
}

/** The representatives follow from the request, so a workspace only ever meets one set of them. */
const keptWorkspace = (): { workspace?: Workspace<CapitalRequest> } => ({});

/** The same task, with the representatives in every batch. */
export function onCompressedBook<Batch, Partial, Total>(
  task: Task<CapitalRequest, Batch, Partial, Total>,
): Task<CapitalRequest, CompressedBatch, Partial, Total> {
  return {
    ...task,
    name: `compressed-${task.name}`,
    batch: codecOf('CompressedBatch'),
    evaluate({ book, batch }, whole) {
      const kept = whole.once(keptWorkspace);
      kept.workspace ??= workspaceFor(requestOn(book as CompressedBook, whole.request), whole.backend);
      return task.evaluate(task.batch.decode(batch), kept.workspace);
    },
  };
}

/** Has every round evaluated on the representatives, so that no method need know of them. */
export function executorOn(book: CompressedBook, executor: Executor<CapitalRequest>): Executor<CapitalRequest> {
  return {
    run: (task, round) =>
      executor.run(onCompressedBook(task), {
        ...round,
        batchAt: (index) => ({ book, batch: task.batch.encode(round.batchAt(index)) }),
      }),
  };
}
