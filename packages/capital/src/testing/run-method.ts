import { workspaceFor } from '@tailgrid/engine';
import { MeteredExecutor } from '../methods/budget.ts';
import { methodOf } from '../methods/index.ts';
import { modelOf } from '../models/index.ts';
import { FreshValuer } from '../nested/fresh.ts';

/** Evaluates rounds on this thread, with `model` in place of the request's own. */
export function executorOn(model, request) {
  const workspace = workspaceFor(request, 'wasm');
  const { once } = workspace;
  workspace.once = (build) => (build === modelOf ? model : once(build));
  return {
    async run(task, { initial, batches, batchAt }) {
      let total = initial;
      for (let i = 0; i < batches; i++) total = task.fold(total, task.evaluate(batchAt(i), workspace));
      return total;
    },
  };
}

/** Runs a request's method on a model that no request can name. */
export async function runMethodOn(model, request) {
  const { method, settings } = methodOf(request);
  const executor = new MeteredExecutor(
    executorOn(model, request),
    method.mostProjections(settings, { request, model }),
  );
  const figures = await method.run(settings, { request, model, executor, valuer: new FreshValuer(model, executor) });
  return { warnings: [], ...figures, projections: executor.spent };
}
