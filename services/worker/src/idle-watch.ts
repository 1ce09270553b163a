export interface IdleWatchOptions {
  readonly intervalMs: number;
  /** Whether batches are waiting while this worker has none. */
  couldWork(): Promise<boolean>;
  onIdling(): void;
}

export interface IdleWatch {
  /** Whether it has gone on idling after `onIdling` had its chance. */
  isStuck(): boolean;
  tookBatch(): void;
  stop(): void;
}

const LOOKS_BEFORE_ALARM = 3;

/** After a fail-over, a BullMQ worker can seem to be running and yet never be handed another job. This notices. */
export function watchForIdling({ intervalMs, couldWork, onIdling }: IdleWatchOptions): IdleWatch {
  let idleLooks = 0;
  let stopped = false;
  const look = async (): Promise<void> => {
    idleLooks = (await couldWork().catch(() => false)) ? idleLooks + 1 : 0;
    if (stopped) return;
    if (idleLooks > 0 && idleLooks % LOOKS_BEFORE_ALARM === 0) onIdling();
    timer.refresh();
  };
  const timer = setTimeout(look, intervalMs);
  return {
    isStuck: () => idleLooks >= 2 * LOOKS_BEFORE_ALARM,
    tookBatch() {
      idleLooks = 0;
    },
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
