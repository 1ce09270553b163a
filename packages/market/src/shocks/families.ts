import type { Problem, ShockModel } from '@tailgrid/contracts';
import { centred, weightedSum } from '@tailgrid/numerics';
import type { ShockFamily } from './family.ts';
import { garch } from './garch.ts';
import { jumps } from './jumps.ts';
import type { Evidence, NormalDriver, ShockKind } from './models.ts';
import { regimes } from './regimes.ts';
import { sabr } from './sabr.ts';
import { student } from './student.ts';

type Parameters = Record<string, number | number[] | undefined>;

const FAMILIES = { student, garch, jumps, regimes, sabr };

export function familyOf(model: ShockModel): {
  kind: ShockKind;
  family: ShockFamily<Parameters>;
  parameters: Parameters;
} {
  const kind = (Object.keys(FAMILIES) as ShockKind[]).find((key) => model[key]) as ShockKind;
  return { kind, family: FAMILIES[kind] as unknown as ShockFamily<Parameters>, parameters: { ...model[kind] } };
}

function givenIn(parameters: Parameters): string[] {
  return Object.entries(parameters).flatMap(([key, value]) => ([value ?? []].flat().length > 0 ? [key] : []));
}

export function needsFit(model: ShockModel): boolean {
  const { family, parameters } = familyOf(model);
  return givenIn(parameters).every((key) => family.keptInFit?.includes(key));
}

/** A model has its parameters, or something to fit them to. Paths start inside the model. */
export function* shockModelProblems(model: ShockModel, available: readonly ('returns' | 'smile')[]): Iterable<Problem> {
  const { kind, family, parameters } = familyOf(model);
  const evidence = family.fitsTo.map((what) => (what === 'smile' ? 'a smile' : 'a history')).join(' or ');
  if (needsFit(model)) {
    if (!available.some((what) => family.fitsTo.includes(what)))
      yield { path: [kind], message: `needs ${family.essential.join(', ')}, or else ${evidence} to be fitted to` };
    return;
  }
  for (const key of family.essential) {
    if (!givenIn(parameters).includes(key))
      yield { path: [kind, key], message: `is required, unless every parameter is left to be fitted to ${evidence}` };
  }
}

/** A fit takes only its shape from returns: they are first given a mean of 0, and the normal model's variance. */
function standardised(returns: readonly number[], { vol, stepsPerYear }: NormalDriver): number[] {
  const gaps = centred(returns);
  const scale = vol / Math.sqrt((stepsPerYear * weightedSum(gaps, gaps)) / returns.length);
  return gaps.map((value) => value * scale);
}

/** With every parameter: as given, by default, or fitted. */
export function settledShockModel(model: ShockModel, driver: NormalDriver, evidence: Evidence = {}): ShockModel {
  const { kind, family, parameters } = familyOf(model);
  if (!needsFit(model)) return { [kind]: family.completed(parameters, driver) };
  const returns = evidence.returns && standardised(evidence.returns, driver);
  return { [kind]: family.fit({ ...evidence, returns }, driver, parameters) };
}

/** A settled model's parameters, then what they imply. Those of regimes are numbered from 1. */
export function describeShockModel(model: ShockModel, driver: NormalDriver): { name: string; value: number }[] {
  const { family, parameters } = familyOf(model);
  return Object.entries({ ...parameters, ...family.implications(parameters, driver) }).flatMap(([name, value]) => {
    if (Array.isArray(value)) return value.map((each, i) => ({ name: `${name}${i + 1}`, value: each }));
    return value === undefined ? [] : [{ name, value }];
  });
}
