import type { Firing, Run, RunProgress, Schedule, Timing, WorkerStatus } from '@tailgrid/contracts';
import { ENGINE_VERSION } from '@tailgrid/engine';
import { counted, duration, html, type Markup, whole } from '@tailgrid/report';

const MOST_WORKERS = 50;

interface Column<Row> {
  readonly heading: string;
  readonly style?: 'number' | 'tight' | 'code tight';
  cell(row: Row): Markup | string | false | undefined;
}

function tableOf<Row>(rows: readonly Row[], whenEmpty: string, columns: readonly Column<Row>[]): Markup {
  if (rows.length === 0) return html`<p class="quiet">${whenEmpty}</p>`;
  const headings = columns.map(
    ({ heading, style }) => html`<th scope="col" class="${style === 'number' && style}">${heading}</th>`,
  );
  const body = rows.map(
    (row) => html`<tr>${columns.map(({ cell, style }) => html`<td class="${style}">${cell(row)}</td>`)}</tr>`,
  );
  return html`<div class="scrolls"><table><thead><tr>${headings}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** "2026-12-31 18:00", from RFC 3339 in UTC. */
export const moment = (time: string): string => time.slice(0, 16).replace('T', ' ');

const wordOf = (constant: string): string => constant.slice(constant.lastIndexOf('_') + 1).toLowerCase();

const remark = (text: string | undefined): Markup => html`${text && html`<small class="adverse">${text}</small>`}`;

export function shareOf({ progress }: Run): string {
  const { workDone, workPlanned } = progress as RunProgress;
  return `${Math.min(100, Math.floor((100 * workDone) / (workPlanned || 1)))}%`;
}

export function runTable(runs: readonly Run[]): Markup {
  return tableOf(runs, 'No run is kept.', [
    { heading: 'Run', style: 'code tight', cell: (run) => run.id },
    { heading: 'Study', style: 'tight', cell: (run) => run.study },
    { heading: 'Key', cell: (run) => run.idempotencyKey },
    { heading: 'Submitter', cell: (run) => run.submitter },
    { heading: 'Submitted', style: 'tight', cell: (run) => moment(run.submittedAt) },
    { heading: 'State', cell: stateOf },
    {
      heading: 'Took',
      style: 'number',
      cell: ({ submittedAt, endedAt }) => endedAt && duration((Date.parse(endedAt) - Date.parse(submittedAt)) / 1000),
    },
    {
      heading: 'Result',
      style: 'number',
      cell: ({ id, state }) => state === 'RUN_STATE_SUCCEEDED' && html`<a href="runs/${id}/report">Report</a>`,
    },
  ]);
}

function stateOf(run: Run): Markup {
  const state = wordOf(run.state);
  const reached = state !== 'succeeded' && ` at ${shareOf(run)}`;
  return html`<span class="tight ${state}">${state}${reached}</span>${remark(run.failure)}`;
}

export function scheduleTable(schedules: readonly Schedule[]): Markup {
  return tableOf(schedules, 'There is no schedule.', [
    { heading: 'Schedule', cell: ({ name, warnings }) => html`${name}${warnings.map(remark)}` },
    { heading: 'Study', style: 'tight', cell: ({ inputs }) => inputs?.study },
    { heading: 'Owner', cell: ({ owner }) => owner },
    { heading: 'When', cell: ({ timing }) => timing && timingOf(timing) },
    { heading: 'Next', style: 'tight', cell: ({ nextSlot }) => moment(nextSlot) },
    { heading: 'Last', cell: ({ firings: [last] }) => last && firingOf(last) },
  ]);
}

function timingOf({ cron, afterQuarterEnd: rule, timeZone }: Timing): Markup {
  const when = rule ? `business day ${rule.businessDay} after quarter end, ${rule.time}` : html`<code>${cron}</code>`;
  return html`${when} <span class="quiet">${timeZone}</span>`;
}

function firingOf({ lastSlot, runId, failure }: Firing): Markup {
  return html`${moment(lastSlot)} <span class="code">${runId}</span>${remark(failure)}`;
}

export function workerTable(workers: readonly WorkerStatus[]): Markup {
  const table = tableOf(workers.slice(0, MOST_WORKERS), 'No worker is live.', [
    { heading: 'Worker', style: 'code tight', cell: ({ id }) => id },
    { heading: 'Host', cell: ({ host }) => host },
    {
      heading: 'Engine',
      cell: ({ engineVersion: version }) =>
        html`${version}${version !== ENGINE_VERSION && remark('not this coordinator’s')}`,
    },
    { heading: 'Started', style: 'tight', cell: ({ startedAt }) => moment(startedAt) },
    { heading: 'Threads busy', style: 'number', cell: (worker) => `${worker.batchesUnderWay} of ${worker.threads}` },
    { heading: 'Batches', style: 'number', cell: ({ batchesDone }) => whole(batchesDone) },
    { heading: 'Memory', style: 'number', cell: ({ memoryBytes }) => `${whole(memoryBytes / 1e6)} MB` },
  ]);
  const unseen = workers.length - MOST_WORKERS;
  return html`${table}${unseen > 0 && html`<p class="quiet">And ${counted(unseen, 'more worker')}.</p>`}`;
}
