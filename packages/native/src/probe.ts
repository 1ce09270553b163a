import { compile, type Kernel, LANES, type Table } from '@tailgrid/kernel';
import { type Layout, type Machine, type Program, wasmMachine } from '@tailgrid/kernel/machines';
import type { NativeCode, Toolchain } from './toolchain.ts';
import { NativeUnavailable } from './unavailable.ts';

/**
 * Runs the blocks in WebAssembly and then in native code, and says whether every output has the same bits. Any NaN
 * equals any other, since IEEE 754 leaves its bits open. Either way, the outputs are then those of WebAssembly.
 */
export function passesProbe(
  code: NativeCode,
  wasm: Machine,
  program: Program,
  layout: Layout,
  blocks: number,
): boolean {
  const outputs = program.storages
    .filter(({ role }) => role === 'output')
    .map((storage) => wasm.memory.subarray(layout.startOf(storage)).subarray(0, blocks * LANES * storage.cells));
  wasm.run(blocks);
  const expected = outputs.map((output) => output.slice());
  for (const output of outputs) output.fill(0);
  code(wasm.memory, blocks);
  const same = outputs.every((output, i) => output.every((value, cell) => Object.is(value, expected[i][cell])));
  for (const [i, output] of outputs.entries()) output.set(expected[i]);
  return same;
}

export function failedProbe(): NativeUnavailable {
  return new NativeUnavailable('its figures differ from those of WebAssembly on a probe batch');
}

const EDGES = [0, -0, 1, -1, 0.1, 1 / 3, -3, 5e-324, 2e-308, 1e308, 709.9, -745, Infinity, -Infinity, Number.NaN];

/** Tries every operator on the values where processors and compilers differ, which a model's probe batch may not meet. */
export function probeOperators(toolchain: Toolchain): void {
  const pairs = EDGES.flatMap((a) => EDGES.map((b) => [a, b]));
  const backend = (program: Program, layout: Layout): Machine => {
    const wasm = wasmMachine(program, layout);
    return {
      memory: wasm.memory,
      run(blocks) {
        if (!passesProbe(toolchain.compiled(program, layout), wasm, program, layout, blocks)) throw failedProbe();
      },
    };
  };
  const kernel = compile({ backend, capacity: pairs.length }, everyOperator);
  kernel.setPaths(kernel.tables, pairs.flat(), pairs.length);
  kernel.run(pairs.length);
}

function everyOperator(kernel: Kernel): Table {
  const pair = kernel.input(2);
  const [a, b] = [pair.at(0), pair.at(1)];
  const results = [
    ...[a.add(b), a.sub(b), a.mul(b), a.div(b), a.min(b), a.max(b), a.neg(), a.abs(), a.sqrt(), a.exp()],
    ...[a.lt(b), a.le(b), a.lt(b).not(), a.lt(1).and(b.le(0)), a.lt(1).or(b.le(0))].map((mask) => mask.select(a, 2)),
    // Differs if it is fused, or if it is regrouped.
    a.mul(a).sub(b).add(1e16).sub(1e16),
    a.mul(3).sub(b),
  ];
  const output = kernel.output(results.length);
  for (const [i, result] of results.entries()) output.set(i, result);
  return pair;
}
