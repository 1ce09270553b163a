import type { Shock } from '@tailgrid/alm';
import type { ModelStress } from '@tailgrid/contracts';
import type { Exposures } from './settings.ts';

const POLICY_KINDS: readonly Shock['kind'][] = ['mortality', 'lapses', 'massLapse'];

export function isPolicyShock(kind: Shock['kind']): boolean {
  return POLICY_KINDS.includes(kind);
}

/** For each kind of shock, whether the model says that it responds. */
export function exposureByKind({ zeroRates, bonds, ...flags }: Exposures): Record<Shock['kind'], boolean> {
  return { rates: zeroRates.length > 0, spread: bonds.length > 0, ...flags, massLapse: flags.lapses };
}

/** A shock as plain numbers, which can be sent to a program. It is frozen, since every secondary sees the same. */
export function stressOf(exposures: Exposures | undefined, shock?: Shock): ModelStress {
  const { zeroRates = [], bonds = [] } = exposures ?? {};
  const stress: ModelStress = {
    zeroRates: [...zeroRates],
    bondFalls: bonds.map(() => 0),
    equityType1Fall: 0,
    equityType2Fall: 0,
    propertyFall: 0,
    expenseRise: 0,
    extraInflation: 0,
    mortalityRise: 0,
    extraFirstYearMortality: 0,
    lapseRise: 0,
    mostLapseFall: 0,
    massLapse: 0,
    ...(exposures && shock && changesBy(shock, exposures)),
  };
  Object.freeze(stress.zeroRates);
  Object.freeze(stress.bondFalls);
  return Object.freeze(stress);
}

const TRIAL_SHOCKS: readonly Shock[] = [
  { kind: 'rates', move: () => 0.01 },
  { kind: 'spread', fall: () => 0.1 },
  { kind: 'equity', type: 1, fall: 0.1 },
  { kind: 'equity', type: 2, fall: 0.1 },
  { kind: 'property', fall: 0.1 },
  { kind: 'expenses', rise: 0.1, extraInflation: 0.01 },
  { kind: 'mortality', scale: 1.1, addedInFirstYear: 0.001 },
  { kind: 'lapses', scale: 0.9, mostFall: 0.2 },
  { kind: 'massLapse', share: 0.1 },
];

/** A mild one for each shock that the model responds to. */
export function trialStresses(exposures: Exposures): ModelStress[] {
  const byKind = exposureByKind(exposures);
  return TRIAL_SHOCKS.filter(({ kind }) => byKind[kind]).map((shock) => stressOf(exposures, shock));
}

function changesBy(shock: Shock, { zeroRates, bonds }: Exposures): Partial<ModelStress> {
  switch (shock.kind) {
    case 'rates':
      return { zeroRates: zeroRates.map((rate, i) => rate + shock.move(i + 1, rate)) };
    case 'spread':
      return { bondFalls: bonds.map((bond) => shock.fall(bond.creditQuality, bond.modifiedDuration)) };
    case 'equity':
      return shock.type === 1 ? { equityType1Fall: shock.fall } : { equityType2Fall: shock.fall };
    case 'property':
      return { propertyFall: shock.fall };
    case 'expenses':
      return { expenseRise: shock.rise, extraInflation: shock.extraInflation };
    case 'mortality':
      return { mortalityRise: shock.scale - 1, extraFirstYearMortality: shock.addedInFirstYear };
    case 'lapses':
      return { lapseRise: shock.scale - 1, mostLapseFall: shock.mostFall };
    case 'massLapse':
      return { massLapse: shock.share };
  }
}
