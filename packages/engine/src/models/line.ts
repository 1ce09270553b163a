import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { ModelIdentity } from '@tailgrid/contracts';
import { type Failure, failureOf } from '../failure.ts';
import { ModelActivity } from './activity.ts';
import { isSameModel, ModelLost, type ModelScript, modelFault, modelText, type ReadyModel } from './model.ts';

const LOOK_EVERY_MS = 100;

/** What a thread is given of its line. */
export interface LineEnd {
  readonly port: MessagePort;
  readonly memory: SharedArrayBuffer;
}

/** Without a call, it asks for the model's script, which a program lacks. */
export interface Question {
  readonly model: ModelIdentity;
  readonly call?: { readonly rpc: string; readonly request: Uint8Array };
}

export interface Answer {
  readonly script?: ModelScript;
  readonly response?: Uint8Array;
  readonly failure?: Failure;
}

/**
 * A pool's line to one thread, for users' models. A batch is synchronous, so the thread sleeps while the pool fetches a
 * script or calls a program for it. From the first question on, the pool also watches for a call that does not return.
 */
export class ModelLine {
  readonly end: LineEnd;
  readonly #port: MessagePort;
  readonly #activity = new ModelActivity();
  readonly #models: () => readonly ReadyModel[];
  readonly #closed = new AbortController();
  #watch?: NodeJS.Timeout;

  constructor(models: () => readonly ReadyModel[], onHang: (failure: Error) => void) {
    const { port1, port2 } = new MessageChannel();
    this.end = { port: port2, memory: this.#activity.memory };
    this.#models = models;
    this.#port = port1.on('message', async (question: Question) => {
      this.#watch ??= this.#watchForHangs(onHang);
      port1.postMessage(await this.#answer(question).catch((error: unknown) => ({ failure: failureOf(error) })));
      this.#activity.wake();
    });
  }

  /** The run's failure, if the thread died inside a user's model. */
  blame(how: string): Error | undefined {
    const call = this.#activity.callUnderWay;
    return call && modelFault(call.name, `ended its thread, which ${how}`);
  }

  close(): void {
    clearInterval(this.#watch);
    this.#closed.abort();
    this.#port.close();
  }

  async #answer({ model: wanted, call }: Question): Promise<Answer> {
    const model = this.#models().find((candidate) => isSameModel(candidate, wanted));
    if (!model) throw new ModelLost(`the model ${modelText(wanted)} is not here`);
    if ('script' in model) return { script: model.script };
    // A copy, since posting a view would copy the whole of its buffer.
    return call ? { response: new Uint8Array(await model.call(call.rpc, call.request, this.#closed.signal)) } : {};
  }

  /** It counts looks and not the clock, so that a machine that was suspended accuses no model. */
  #watchForHangs(onHang: (failure: Error) => void): NodeJS.Timeout {
    let [lastSeen, looks] = [0, 0];
    return setInterval(() => {
      const call = this.#activity.callUnderWay;
      if (!call) return;
      looks = call.number === lastSeen ? looks + 1 : 0;
      lastSeen = call.number;
      if (looks * LOOK_EVERY_MS < call.timeoutMs) return;
      const advice = 'if it is only slow, raise model.timeoutSeconds';
      onHang(modelFault(call.name, `did not return from a call within ${call.timeoutMs / 1000} s; ${advice}`));
    }, LOOK_EVERY_MS).unref();
  }
}
