import { type ServiceError, status } from '@grpc/grpc-js';
import { InvalidInput } from '@tailgrid/contracts';
import type { RunStatus } from './run-status.ts';

/** The coordinator, or its Redis, did not answer. The call may have had its effect: repeat a submission only with its key. */
export class ServerUnreachable extends Error {
  override readonly name: string = 'ServerUnreachable';
}

/** The coordinator answered with an error other than bad input. */
export class CallRefused extends Error {
  override readonly name: string = 'CallRefused';
  /** The gRPC status, such as `NOT_FOUND`. */
  readonly status: string;

  constructor(status: string, message: string) {
    super(message);
    this.status = status;
  }
}

/** A run that was waited for has failed or been cancelled. */
export class RunFailed extends Error {
  override readonly name: string = 'RunFailed';
  readonly run: RunStatus;

  constructor(run: RunStatus) {
    super(`the run ${run.id} ${run.state === 'cancelled' ? 'was cancelled' : `failed: ${run.failure}`}`);
    this.run = run;
  }
}

export function errorOf({ code, details }: ServiceError, server: string): Error {
  if (code === status.INVALID_ARGUMENT) return new InvalidInput(details);
  // A connection that breaks during a call can show as a reset stream.
  const broken = [status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.CANCELLED].includes(code);
  if (broken || details.includes('RST_STREAM')) return new ServerUnreachable(`no answer from ${server}: ${details}`);
  return new CallRefused(status[code], details);
}
