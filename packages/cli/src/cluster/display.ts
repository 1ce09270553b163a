import type { RunStatus } from '@tailgrid/client';
import type { Delivery, Estimate, WorkerStatus } from '@tailgrid/contracts';
import { modelText } from '@tailgrid/engine';
import { factsText, jsonText, significant, tableText, whole } from '@tailgrid/report';

export function print<Value>(value: Value, { json }: { json?: boolean }, textOf: (value: Value) => string): void {
  process.stdout.write(json ? jsonText(value) : `${textOf(value)}\n`);
}

export function runText(run: RunStatus): string {
  const { label, workDone, workPlanned, workUnit, estimate } = run.progress;
  const facts = {
    Run: run.id,
    Study: run.study,
    Model: run.model && modelText(run.model),
    State: run.state === 'running' ? `running: ${label}` : run.state,
    'Waiting for': run.waitingFor.join(' and '),
    Failure: run.failure,
    Done: `${whole(workDone)} of ${whole(workPlanned)} ${workUnit}`,
    Estimate: estimate && estimateText(estimate),
    Digest: run.digest,
    Priority: run.priority,
    Submitter: run.submitter,
    Key: run.idempotencyKey,
    Schedule: run.schedule && `${run.schedule}, for ${run.slot}`,
    Webhook: run.delivery && deliveryText(run.delivery),
    Submitted: run.submittedAt,
    Ended: run.endedAt,
    'Kept until': run.expiresAt,
    Engine: run.engineVersion,
  };
  return knownFactsText(facts);
}

export function knownFactsText(facts: Record<string, string | undefined>): string {
  return factsText(Object.entries(facts).flatMap(([name, value]) => (value ? [{ label: name, value }] : [])));
}

export function runListText(runs: readonly RunStatus[]): string {
  const rows = runs.map(({ id, study, state, waitingFor, progress, priority, submitter, submittedAt }) => {
    const share = state === 'succeeded' ? 1 : progress.workDone / (progress.workPlanned || 1);
    const doing = waitingFor.length > 0 ? 'running (held up)' : state;
    return [id, study, doing, `${Math.floor(100 * share)}%`, priority, submitter, submittedAt];
  });
  return listText(['Run', 'Study', 'State', 'Done', 'Priority', 'Submitter', 'Submitted'], rows);
}

export function workerListText(workers: readonly WorkerStatus[]): string {
  const rows = workers.map((worker) => [
    worker.id,
    worker.host,
    String(worker.pid),
    `${worker.batchesUnderWay} of ${worker.threads}`,
    whole(worker.batchesDone),
    `${whole(worker.memoryBytes / 1e6)} MB`,
    worker.engineVersion,
    worker.models.map(modelText).join(', '),
  ]);
  return listText(['Worker', 'Host', 'Process', 'Threads busy', 'Batches', 'Memory', 'Engine', 'Models'], rows);
}

export function listText(headings: readonly string[], rows: readonly string[][]): string {
  return tableText({ columns: headings.map((heading) => ({ heading })), rows });
}

function deliveryText({ webhook, tries, deliveredAt, failure }: Delivery): string {
  if (deliveredAt) return `${webhook}, told at ${deliveredAt}`;
  return `${webhook}, not told${failure ? `: on try ${tries}, ${failure}` : ''}`;
}

function estimateText({ name, value, interval }: Estimate): string {
  const figure = significant(6);
  return `${name} ${figure(value)}${interval ? ` (${figure(interval.low)} to ${figure(interval.high)})` : ''}`;
}
