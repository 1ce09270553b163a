import type { Backend } from '@tailgrid/kernel';
import type { Layout, Program } from '@tailgrid/kernel/machines';
import { probeOperators } from './probe.ts';
import { type Tiering, tieredMachine } from './tiered-machine.ts';
import { type NativeCode, Toolchain } from './toolchain.ts';
import { NativeUnavailable, orWhyNot } from './unavailable.ts';

export type UsedBackend = 'native' | 'wasm' | 'js';

/** `auto` is `native` for the kernels that run long enough to gain by it, and `wasm` otherwise. `eager` does not wait. */
export type BackendName = UsedBackend | 'auto' | 'eager';

/** Those that a user may ask for. */
export const BACKEND_NAMES: readonly BackendName[] = ['auto', 'native', 'wasm', 'js'];

/** The back end that a name stands for, and what has become of it. Only `native` throws `NativeUnavailable`. */
export class ChosenBackend {
  readonly backend: Backend;
  /** `native` as soon as any kernel has run as native code. */
  used: UsedBackend;
  /** The last fault that kept a kernel in WebAssembly. */
  fault?: string;
  readonly #toolchain = once(() => new Toolchain());
  readonly #probeOperators = once(() => probeOperators(this.#toolchain()));

  constructor(name: BackendName) {
    this.used = name === 'auto' || name === 'eager' ? 'wasm' : name;
    const tiering: Tiering = {
      eager: name !== 'auto',
      codeFor: (program, layout, compiles) => this.#codeFor(program, layout, compiles),
      onNative: () => {
        this.used = 'native';
      },
      onUnavailable: (reason) => {
        if (name === 'native') throw reason;
        if (!reason.ordinary) this.fault = `${reason.message}; going on in WebAssembly`;
      },
    };
    this.backend =
      name === 'wasm' || name === 'js' ? name : (program, layout) => tieredMachine(program, layout, tiering);
    if (name === 'native') this.#probeOperators();
  }

  #codeFor(program: Program, layout: Layout, compiles: boolean): NativeCode | undefined {
    const toolchain = this.#toolchain();
    const code = compiles ? toolchain.compiled(program, layout) : toolchain.cached(program, layout);
    if (code) this.#probeOperators();
    return code;
  }
}

/** Throws for `native` where it cannot work. Returns what a first batch will run on. */
export function checkBackend(name: BackendName): UsedBackend {
  return new ChosenBackend(name).used;
}

/** What long runs will use, such as "native (cc, AVX2)". */
export function describeBackend(name: BackendName): string {
  if (name === 'wasm' || name === 'js') return name;
  const compiler = orWhyNot(() => new Toolchain().compiler);
  return compiler instanceof NativeUnavailable
    ? `wasm (${compiler.message})`
    : `native (${compiler.command}, ${compiler.unit.name})`;
}

/** A refusal is remembered as a value is. */
function once<Value>(make: () => Value): () => Value {
  let made: { readonly outcome: Value | NativeUnavailable } | undefined;
  return () => {
    made ??= { outcome: orWhyNot(make) };
    if (made.outcome instanceof NativeUnavailable) throw made.outcome;
    return made.outcome;
  };
}
