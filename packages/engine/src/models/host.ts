import { receiveMessageOnPort } from 'node:worker_threads';
import type { ModelIdentity } from '@tailgrid/contracts';
import { errorOf } from '../failure.ts';
import { ComputationFailed } from '../study.ts';
import { ModelActivity } from './activity.ts';
import type { Answer, LineEnd, Question } from './line.ts';
import { ModelLost, modelFault, modelText } from './model.ts';
import { runScript, thrownText } from './script.ts';

export interface ModelUse extends ModelIdentity {
  /** Of one call. */
  readonly timeoutSeconds: number;
}

export interface HostedModule {
  readonly exports: Readonly<Record<string, unknown>>;
  /** All the user's code must run inside this: a throw, a hang or an exit then fails the run, in the model's name. */
  guard<Value>(work: () => Value, where?: () => string): Value;
}

export interface HostedProgram {
  call(rpc: string, request: Uint8Array): Uint8Array;
}

/** How a batch reaches the users' models that are installed where it is evaluated. */
export interface ModelHost {
  /** A module is run afresh, and gets `api` as "tailgrid/model". */
  open(use: ModelUse, api: object): HostedModule | HostedProgram;
}

export const NO_MODELS: ModelHost = {
  open(use) {
    throw new ModelLost(`the model ${modelText(use)} is not here`);
  },
};

/** That of a pool's thread. */
export function hostOver({ port, memory }: LineEnd): ModelHost {
  const activity = new ModelActivity(memory);
  process.on('exit', () => activity.freeze());
  const ask = (question: Question): Answer => {
    port.postMessage(question);
    activity.sleep();
    const answer: Answer = receiveMessageOnPort(port)?.message;
    if (answer.failure) throw errorOf(answer.failure);
    return answer;
  };

  return {
    open({ name, hash, timeoutSeconds }, api) {
      const model = { name, hash };
      const timeoutMs = Math.round(1000 * timeoutSeconds);
      const { script } = ask({ model });
      const guard: HostedModule['guard'] = (work, where) => {
        activity.enter(name, timeoutMs);
        try {
          return work();
        } catch (error) {
          if (!script || error instanceof ComputationFailed) throw error;
          throw modelFault(name, `threw ${thrownText(error, script)}${where ? `, ${where()}` : ''}`);
        } finally {
          activity.leave();
        }
      };
      if (script) return { guard, exports: guard(() => runScript(script, api)) };
      return {
        call: (rpc, request) =>
          guard(() => ask({ model, call: { rpc, request: new Uint8Array(request) } }).response as Uint8Array),
      };
    },
  };
}
