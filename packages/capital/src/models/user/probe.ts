import { modelFault } from '@tailgrid/engine';
import { fillNormals } from '@tailgrid/numerics';
import { PURPOSE } from '../../nested/scenarios.ts';
import { factorsText } from '../factors-text.ts';
import type { Valuer } from './code.ts';
import type { OpenModel } from './open.ts';
import { stressOf, trialStresses } from './stress.ts';

// Saved runs hold the values of a probe, so its scenarios can never change.
const STREAM = { seed: 0, purpose: PURPOSE.modelProbe };
const PRIMARIES = 3;
const SECONDARIES = 2;

interface Trial {
  readonly where: string;
  /** On the secondaries from `first` up to `end`, in one call. */
  values(first: number, end: number): number[];
}

/** What a model gives on a few fixed scenarios, by which two copies of it can be compared. */
export function probe(name: string, model: OpenModel): number[] {
  return trialsOf(model).flatMap(({ where, values }) =>
    values(0, SECONDARIES).map((value) => {
      if (Number.isFinite(value)) return value;
      throw modelFault(name, `gave ${value} on a trial scenario, ${where}`);
    }),
  );
}

/**
 * Probes again, backwards and a secondary at a time: a value must depend neither on earlier calls nor on its batch.
 * It takes a second copy, since what the first kept from its first call would spoil both probes alike.
 */
export function repeatedProbe(name: string, open: () => OpenModel): number[] {
  const expected = probe(name, open());
  const model = open();
  undergoShocks(model);
  for (const [i, { where, values }] of [...trialsOf(model).entries()].reverse()) {
    for (let secondary = SECONDARIES - 1; secondary >= 0; secondary--) {
      const [before, [now]] = [expected[i * SECONDARIES + secondary], values(secondary, secondary + 1)];
      if (now === before) continue;
      const rule =
        'A value must depend on its own scenario alone: on no other, no clock and no random number of its own';
      throw modelFault(name, `is not deterministic: one scenario gave ${before} and then ${now}, ${where}. ${rule}`);
    }
  }
  return expected;
}

/** For any trace that a shock leaves behind. The values do not matter. */
function undergoShocks({ description: { exposures, normals }, today }: OpenModel): void {
  if (!(exposures && today)) return;
  for (const stress of trialStresses(exposures)) {
    const project = today.prepare(stress);
    today.useSecondaries(new Float64Array(normals), 1);
    project();
  }
}

function trialsOf({ description, atOneYear, today }: OpenModel): Trial[] {
  const { factors, normals, exposures } = description;
  const drawn = (owner: number, count: number): Float64Array => {
    const draws = new Float64Array(count);
    fillNormals({ ...STREAM, owner }, 0, count, draws);
    return draws;
  };
  const secondaries = drawn(0, SECONDARIES * normals);
  const trialOf = <Start>(valuer: Valuer<Start>, start: Start, where: string): Trial => ({
    where,
    values(first, end) {
      const project = valuer.prepare(start);
      valuer.useSecondaries(secondaries.subarray(first * normals), end - first);
      return [...project()];
    },
  });
  const primaries = Array.from({ length: PRIMARIES }, (_, i) => [...drawn(i + 1, factors.length)]);
  return [
    ...primaries.map((draws) => trialOf(atOneYear, draws, `at one year (factors: ${factorsText(factors, draws)})`)),
    ...(today ? [trialOf(today, stressOf(exposures), 'today')] : []),
  ];
}
