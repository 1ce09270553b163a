import fc from 'fast-check';
import { expect } from 'vitest';
import { anyModels, expectedOf, resultsOf } from '../../../kernel/src/testing/random-models.ts';
import { probeOperators } from '../probe.ts';

/** Native code alone, with no probe to correct it. */
const unprobed = (toolchain) => (program, layout) => {
  const [memory, code] = [new Float64Array(layout.doubles), toolchain.compiled(program, layout)];
  return { memory, run: (blocks) => code(memory, blocks) };
};

/** Each run traces twelve random models into one kernel. */
export function expectPlainArithmetic(toolchain, runs, others = []) {
  probeOperators(toolchain);
  fc.assert(
    fc.property(anyModels(12), (models) => {
      const expected = expectedOf(models);
      for (const backend of [unprobed(toolchain), ...others]) expect(resultsOf(backend, models)).toEqual(expected);
    }),
    { ...runs, endOnFailure: true },
  );
}
