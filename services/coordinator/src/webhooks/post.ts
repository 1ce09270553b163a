import { createHmac } from 'node:crypto';
import { request as http } from 'node:http';
import { request as https } from 'node:https';
import type { Run } from '@tailgrid/contracts';
import type { Webhook } from './list.ts';

const TIMEOUT_SECONDS = 15;

export function eventOf(run: Run): string {
  const { id, study, submitter, idempotencyKey, schedule, slot, engineVersion, digest, failure } = run;
  return JSON.stringify({
    type: `run.${run.state.replace('RUN_STATE_', '').toLowerCase()}`,
    timestamp: run.endedAt,
    data: { id, study, submitter, idempotencyKey, schedule, slot, engineVersion, digest, failure },
  });
}

/** As in Standard Webhooks (standardwebhooks.com), so that its libraries can check them. */
export function signedHeaders(secret: Buffer, id: string, nowMs: number, body: string): Record<string, string> {
  const timestamp = String(Math.floor(nowMs / 1000));
  const signature = createHmac('sha256', secret).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

/**
 * Returns why the receiver did not accept the event, if it did not. It follows no redirect, and the reason holds
 * nothing of the address or of the reply's text, since every reader of the run sees it.
 */
export function post({ url, secret }: Webhook, id: string, body: string): Promise<string | undefined> {
  const headers = { 'content-type': 'application/json', ...signedHeaders(secret, id, Date.now(), body) };
  const signal = AbortSignal.timeout(1000 * TIMEOUT_SECONDS);
  return new Promise((resolve) => {
    (url.protocol === 'https:' ? https : http)(url, { method: 'POST', headers, signal, agent: false })
      .on('response', (response) => {
        const { statusCode = 0 } = response.destroy();
        resolve(statusCode >= 200 && statusCode < 300 ? undefined : `the receiver answered ${statusCode}`);
      })
      .on('error', ({ code }: NodeJS.ErrnoException) =>
        resolve(signal.aborted ? `no answer in ${TIMEOUT_SECONDS} seconds` : `no answer (${code})`),
      )
      // Such as after an answer of 101, which is neither a response nor an error.
      .on('close', () => resolve('no answer'))
      .end(body);
  });
}
