import { weightedSum } from '@tailgrid/numerics';
import { correlationMatrix, type Parameters } from './parameters.ts';
import type { ShockName } from './shocks.ts';

/** The fall in own funds under each shock that the model is exposed to. */
export type Losses = Partial<Record<ShockName, number>>;

export interface Module {
  readonly name: string;
  readonly capital: number;
  /** Of a shock. */
  readonly loss?: number;
  readonly parts: readonly Module[];
}

/** The basic SCR, and the modules that it is made of (Articles 136, 142, 164, 165 and 168). A gain needs no capital. */
export function moduleTree(losses: Losses, correlations: Parameters['correlations']): Module {
  const shock = (name: ShockName): Module => {
    const loss = losses[name];
    return { name, capital: Math.max(0, loss ?? 0), loss, parts: [] };
  };
  const [up, down] = [shock('ratesUp'), shock('ratesDown')];
  const market = correlated('market', up.capital > down.capital ? correlations.marketUp : correlations.marketDown, [
    worst('interestRate', [up, down]),
    correlated('equity', correlations.equity, [shock('equityType1'), shock('equityType2')]),
    shock('property'),
    shock('spread'),
  ]);
  const life = correlated('life', correlations.life, [
    shock('mortality'),
    shock('longevity'),
    shock('expenses'),
    worst('lapse', [shock('lapseUp'), shock('lapseDown'), shock('massLapse')]),
    shock('catastrophe'),
  ]);
  return correlated('basicScr', correlations.basic, [market, life]);
}

function worst(name: string, parts: readonly Module[]): Module {
  return { name, capital: Math.max(...parts.map(({ capital }) => capital)), parts: parts.filter(isExposed) };
}

function correlated(name: string, correlations: readonly number[], parts: readonly Module[]): Module {
  const capitals = parts.map(({ capital }) => capital);
  const covariances = correlationMatrix(parts.length, correlations).map((row) => weightedSum(row, capitals));
  return { name, capital: Math.sqrt(Math.max(0, weightedSum(capitals, covariances))), parts: parts.filter(isExposed) };
}

function isExposed({ loss, parts }: Module): boolean {
  return loss !== undefined || parts.length > 0;
}
