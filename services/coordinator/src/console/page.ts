import type { Estimate, Run, RunProgress } from '@tailgrid/contracts';
import { ENGINE_VERSION } from '@tailgrid/engine';
import { amountsLike, counted, duration, type Headline, headlineOf, html, type Markup, whole } from '@tailgrid/report';
import { sumOf } from '../readings.ts';
import type { Overview } from './overview.ts';
import type { Pace } from './pace.ts';
import { moment, runTable, scheduleTable, shareOf, workerTable } from './tables.ts';

const compact = new Intl.NumberFormat('en', {
  notation: 'compact',
  compactDisplay: 'long',
  maximumSignificantDigits: 3,
});

/** Every address in it is relative, so that it works behind a proxy under any path. */
export function consolePage(overview: Overview): string {
  const { running, runsRunning, runs, pageToken, nextPageToken, schedules, workers } = overview;
  const unseen = runsRunning - running.length;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Tailgrid</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="console.css">
<script type="module" src="console.js"></script>
</head>
<body>
<header><h1>Tailgrid</h1><p>Engine ${ENGINE_VERSION} · times are in UTC</p></header>
<aside id="stale" class="note warning" role="alert" hidden><h3>What is shown is out of date</h3><p></p></aside>
<main>
<dl id="headlines" class="headlines">${headlinesOf(overview).map(headlineOf)}</dl>
<section id="running"><h2>Running</h2>
${running.map(({ run, pace }) => runningRun(run, pace))}
${runsRunning === 0 && html`<p class="quiet">Nothing is running.</p>`}
${unseen > 0 && html`<p class="quiet">And ${counted(unseen, 'more run')}.</p>`}
</section>
<section id="runs"><h2>Runs</h2>${runTable(runs)}<nav>
${pageToken && html`<a href="./">Newest</a>`}${nextPageToken && html`<a href="?before=${nextPageToken}">Older</a>`}
</nav></section>
<section id="schedules"><h2>Schedules</h2>${scheduleTable(schedules)}</section>
<section id="workers"><h2>Workers</h2>${workerTable(workers)}</section>
</main>
<footer>This console only reads. Runs and schedules are changed with the command line or the API.</footer>
</body>
</html>
`.source;
}

function headlinesOf({ runsRunning, batchesRemaining, workers }: Overview): Headline[] {
  const threads = sumOf(workers, (worker) => worker.threads);
  const busy = sumOf(workers, (worker) => worker.batchesUnderWay);
  return [
    { label: 'Runs running', value: whole(runsRunning) },
    { label: 'Batches remaining', value: whole(batchesRemaining) },
    { label: 'Workers', value: whole(workers.length) },
    { label: 'Threads busy', value: whole(busy), unit: `of ${whole(threads)}` },
  ];
}

function runningRun(run: Run, pace: Pace | undefined): Markup {
  const { label, workDone, workPlanned, workUnit, batches, batchesDone, estimate } = run.progress as RunProgress;
  const figures: Headline[] = [
    { label: 'Done', value: shareOf(run), detail: `${whole(workDone)} of ${whole(workPlanned)} ${workUnit}` },
    {
      label: 'This round',
      value: whole(batchesDone),
      unit: `of ${counted(batches, 'batch', 'batches')}`,
      detail: label,
    },
    {
      label: 'Time left',
      value: pace ? duration(pace.secondsLeft) : '–',
      detail: pace ? `at ${compact.format(pace.perSecond)} ${workUnit} a second` : 'not yet seen to move',
    },
    estimate ? estimateHeadline(estimate) : { label: 'Estimate', value: '–', detail: 'none yet' },
  ];
  const origin = [run.idempotencyKey, run.submitter, moment(run.submittedAt)].filter(Boolean).join(' · ');
  return html`<article>
<h3>${run.study} <span class="code">${run.id}</span> <span class="quiet">${origin}</span></h3>
<progress aria-label="Work done" max="${workPlanned}" value="${workDone}"></progress>
<dl class="headlines">${figures.map(headlineOf)}</dl>
${run.waitingFor.length > 0 && html`<aside class="note warning">Waiting for ${run.waitingFor.join(' and ')}</aside>`}
</article>`;
}

function estimateHeadline({ name, value, interval }: Estimate): Headline {
  const { bare, unit } = amountsLike(value);
  const detail =
    interval && `${whole(100 * interval.confidence)}% interval ${bare(interval.low)} to ${bare(interval.high)}`;
  return { label: `${name.toUpperCase()} so far`, value: bare(value), unit, detail };
}
