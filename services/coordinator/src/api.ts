import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { status } from '@grpc/grpc-js';
import type { RequestOf, ResponseOf, Rpc, StreamingRpc } from '@tailgrid/client/service';
import { checked, type Run } from '@tailgrid/contracts';
import type { Study } from '@tailgrid/engine';
import { type Membership, type RunStore, runLog } from '@tailgrid/queue';
import { z } from 'zod';
import type { Caller, Role } from './access.ts';
import { priorityOr, submissionSchema, workOf } from './admission.ts';
import { CallError } from './call-error.ts';
import type { Census } from './census.ts';
import { scheduleApi } from './schedules/api.ts';
import type { Scheduler } from './schedules/scheduler.ts';
import { assertListed, type Webhook } from './webhooks/list.ts';

export interface Call {
  readonly caller: Caller;
  /** Aborts when the caller has gone, or the coordinator is stopping. */
  readonly signal: AbortSignal;
  /** The caller's own span, if it named one. */
  readonly traceparent?: string;
}

export type Api = {
  readonly [Name in Rpc]: (
    request: RequestOf<Name>,
    call: Call,
  ) => Name extends StreamingRpc ? AsyncIterable<ResponseOf<Name>> : Promise<ResponseOf<Name>>;
};

export const ROLE_NEEDED: Record<Rpc, Role> = {
  SubmitRun: 'submit',
  GetRun: 'read',
  WatchRun: 'read',
  ListRuns: 'read',
  CancelRun: 'submit',
  ResumeRun: 'submit',
  FetchRun: 'read',
  ListWorkers: 'read',
  CreateSchedule: 'submit',
  UpdateSchedule: 'submit',
  DeleteSchedule: 'submit',
  GetSchedule: 'read',
  ListSchedules: 'read',
  PreviewSchedule: 'read',
};

export interface ApiParts {
  readonly member: Membership;
  readonly store: RunStore;
  readonly census: Census;
  readonly studies: readonly Study[];
  readonly scheduler: Scheduler;
  readonly webhooks: readonly Webhook[];
}

const USUAL_PAGE = 50;
const LARGEST_PAGE = 1000;
const LEAST_MS_BETWEEN_REPORTS = 100;

const runIdSchema = z.object({ runId: z.string().regex(/^[\da-f]{16}$/, 'must be 16 hexadecimal digits') });
const pageSchema = z.object({ pageToken: z.string().regex(/^\d{0,15}$/, 'must be the token of an earlier page') });
const submitSchema = z.object({
  submission: submissionSchema,
  idempotencyKey: z
    .string()
    .regex(/^\P{Cc}{1,200}$/u, 'must be 1 to 200 characters, none of them a control')
    .optional(),
  priority: z.string(),
});

const idOf = (request: { runId: string }): string => checked(runIdSchema, request).runId;

/** What each call does, apart from how it travels. */
export function coordinatorApi(parts: ApiParts): Api {
  const { member, store, census, studies, webhooks } = parts;
  const change = async (runId: string, caller: Caller, action: 'cancel' | 'resume'): Promise<{ run: Run }> => {
    const { submitter } = await store.get(runId);
    if (caller.role !== 'admin' && caller.name !== submitter) {
      throw new CallError(status.PERMISSION_DENIED, `only ${submitter} or an admin may ${action} this run`);
    }
    const run = await store[action](runId);
    member.log.info({ runId, caller: caller.name, state: run.state }, `was asked to ${action} the run`);
    return { run: census.explain(run) };
  };

  return {
    ...scheduleApi(parts),

    SubmitRun: (request, { caller, traceparent: parent }) =>
      member.telemetry.span('submit', parent, async ({ traceparent, describe }) => {
        checked(submitSchema, request);
        const { submission, idempotencyKey, priority, webhook } = request as Required<typeof request>;
        assertListed(webhooks, webhook);
        const claim = { submitter: caller.name, idempotencyKey };
        const earlier = await store.screen(submission, claim);
        if (!earlier && member.refusal()) throw member.refusal();
        const { run, created } =
          earlier ??
          (await store.submit(submission, {
            ...claim,
            priority: priorityOr('RUN_PRIORITY_NORMAL', priority),
            webhook,
            traceparent,
            ...workOf(submission, studies),
          }));
        describe({ run_id: run.id, study: run.study, created });
        if (created)
          runLog(member.log, run.id, traceparent).info({ study: run.study, caller: caller.name }, 'accepted a run');
        return { run: census.explain(run), created };
      }),

    GetRun: async (request) => ({ run: census.explain(await store.get(idOf(request))) }),

    async *WatchRun(request, { signal }) {
      const runId = idOf(request);
      let reported: Run | undefined;
      for await (const _ of member.hints.turns(runId, signal)) {
        const run = census.explain(await store.get(runId));
        if (!isDeepStrictEqual(run, reported)) yield { run };
        if (run.state !== 'RUN_STATE_RUNNING') return;
        reported = run;
        await sleep(LEAST_MS_BETWEEN_REPORTS);
      }
      throw new CallError(status.UNAVAILABLE, 'the coordinator is stopping');
    },

    async ListRuns({ state, pageSize, pageToken }) {
      checked(pageSchema, { pageToken });
      const { runs, next } = await store.list({
        state: state === 'RUN_STATE_UNSPECIFIED' ? undefined : state,
        size: Math.min(pageSize || USUAL_PAGE, LARGEST_PAGE),
        before: pageToken ? Number(pageToken) : undefined,
      });
      return { runs: runs.map((run) => census.explain(run)), nextPageToken: String(next ?? '') };
    },

    CancelRun: async (request, { caller }) => change(idOf(request), caller, 'cancel'),

    ResumeRun: async (request, { caller }) => change(idOf(request), caller, 'resume'),

    async *FetchRun(request) {
      for await (const chunk of store.archiveChunks(idOf(request))) yield { chunk };
    },

    ListWorkers: async () => ({ workers: await census.workers() }),
  };
}
