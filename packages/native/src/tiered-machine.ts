import { LANES } from '@tailgrid/kernel';
import {
  type Layout,
  type Machine,
  operationsPerPath,
  type Program,
  statementsIn,
  wasmMachine,
} from '@tailgrid/kernel/machines';
import { failedProbe, passesProbe } from './probe.ts';
import type { NativeCode } from './toolchain.ts';
import { NativeUnavailable, orWhyNot } from './unavailable.ts';

export interface Tiering {
  /** Compiles at the first run, whether or not that will pay. */
  readonly eager: boolean;
  /** Code that is not in the cache is compiled only if `compiles`. */
  codeFor(program: Program, layout: Layout, compiles: boolean): NativeCode | undefined;
  onNative(): void;
  /** If it returns, the kernel stays in WebAssembly. */
  onUnavailable(reason: NativeUnavailable): void;
}

/** A kernel's first runs in native code are probes, until they have covered this many blocks. */
const PROBE_BLOCKS = 16;
/** Beyond this, compiling can take minutes. */
const MOST_STATEMENTS = 5000;
/** Beyond this, the fewest paths that run side by side would keep a cancelled batch going for seconds. */
const MOST_OPERATIONS_PER_PATH = 2e9;

// Each step waits until the kernel has run for several times as long as the step takes. WebAssembly does about 1e10
// operations a second.
const OPERATIONS_BEFORE_LOOKING = 4e9;
const operationsBeforeCompiling = (statements: number): number => 1e10 + statements * (2e7 + 2e4 * statements);

/** Runs a program in WebAssembly until native code is worth having, and then in that, on the same memory. */
export function tieredMachine(program: Program, layout: Layout, tiering: Tiering): Machine {
  const wasm = wasmMachine(program, layout);
  const [statements, operations] = [statementsIn(program), operationsPerPath(program)];
  let code: NativeCode | undefined;
  let [operationsDone, blocksProbed] = [0, 0];
  let [hasLooked, hasGivenUp] = [false, false];

  const codeIfDue = (): NativeCode | undefined => {
    const compiles = tiering.eager || operationsDone >= operationsBeforeCompiling(statements);
    if (!compiles && (hasLooked || operationsDone < OPERATIONS_BEFORE_LOOKING)) return undefined;
    hasLooked = true;
    refuseIfAbove(MOST_STATEMENTS, statements, 'steps');
    refuseIfAbove(MOST_OPERATIONS_PER_PATH, operations, 'operations on each path');
    return tiering.codeFor(program, layout, compiles);
  };

  const giveUp = (reason: NativeUnavailable): undefined => {
    code = undefined;
    tiering.onUnavailable(reason);
    hasGivenUp = true;
  };

  return {
    memory: wasm.memory,
    run(blocks) {
      if (!code && !hasGivenUp) {
        const found = orWhyNot(codeIfDue);
        code = found instanceof NativeUnavailable ? giveUp(found) : found;
      }
      if (!code) {
        wasm.run(blocks);
        operationsDone += blocks * LANES * operations;
      } else if (blocksProbed >= PROBE_BLOCKS) {
        code(wasm.memory, blocks);
      } else if (passesProbe(code, wasm, program, layout, blocks)) {
        blocksProbed += blocks;
        tiering.onNative();
      } else giveUp(failedProbe());
    },
  };
}

function refuseIfAbove(most: number, count: number, what: string): void {
  if (count <= most) return;
  throw new NativeUnavailable(`it takes a model of at most ${most} ${what}, and this has ${count}`, { ordinary: true });
}
