import type { Attribution, PrimaryScenario, SecondaryPlan } from '@tailgrid/contracts';
import type { Executor } from '@tailgrid/engine';
import { bisect, normalCdf, normalQuantile, sum, weightedSum } from '@tailgrid/numerics';
import type { CapitalModel } from './models/model.ts';
import { valueChosenPrimaries } from './nested/rounds.ts';
import type { CapitalRequest } from './request.ts';

export interface AttributionBasis {
  readonly level: number;
  readonly scr: number;
  readonly ownFunds0: number;
  /** Always shared here, so that the difference between two valuations is not lost in their noise. */
  readonly secondaries: Omit<SecondaryPlan, 'shared'>;
  /** The primaries around the quantile, and their weights, which sum to 1. */
  readonly zone: readonly PrimaryScenario[];
  readonly weights: readonly number[];
}

/** The moves, in standard deviations, at which a factor is valued alone. Those of the level are among them. */
function movesAt(level: number): number[] {
  const critical = normalQuantile(level);
  const grid = Array.from({ length: 19 }, (_, i) => (i - 9) / 2);
  return [...new Set([...grid, critical, -critical])].sort((a, b) => a - b);
}

export function attributionProjections(model: CapitalModel, level: number, secondaries: number): number {
  return (1 + model.factors.length * (movesAt(level).length - 1)) * secondaries;
}

/** Values each factor's moves with the others still, and splits the SCR between the factors by them. */
export async function attribute(
  model: CapitalModel,
  basis: AttributionBasis,
  executor: Executor<CapitalRequest>,
): Promise<Attribution> {
  const { level, scr, ownFunds0, zone, weights } = basis;
  const { factors, discountFactor } = model;
  const moves = movesAt(level);
  const stresses = moves.filter((move) => move !== 0);
  const alone = (factor: number, move: number): number[] => factors.map((_, i) => (i === factor ? move : 0));
  const points = [alone(0, 0), ...factors.flatMap((_, factor) => stresses.map((move) => alone(factor, move)))];
  const round = { label: 'valuing each factor alone', points, secondaries: { ...basis.secondaries, shared: true } };
  const [central, ...stressed] = await valueChosenPrimaries(model, round, executor);
  const lossFromCentre = (ownFunds: number): number => discountFactor * (central - ownFunds);

  const responses = factors.map((_, factor): Response => {
    const losses = stressed.slice(factor * stresses.length, (factor + 1) * stresses.length).map(lossFromCentre);
    return { moves, losses: losses.toSpliced(moves.indexOf(0), 0, 0) };
  });
  const overZone = (loss: (primary: PrimaryScenario) => number): number => weightedSum(weights, zone.map(loss));
  const expectedLoss = ownFunds0 - discountFactor * central;
  // The zone's mean loss is close to the SCR but not on it; the parts are scaled so that they sum to the SCR.
  const zoneLoss = overZone(({ ownFunds }) => lossFromCentre(ownFunds));
  const ratio = (scr - expectedLoss) / zoneLoss;
  const scale = ratio > 0.5 && ratio < 2 ? ratio : 1;
  const byFactor = responses.map((response, i) => ({
    factor: factors[i],
    standAlone: lossQuantile(response, level),
    contribution: scale * overZone((primary) => lossAt(response, primary.factors[i])),
  }));
  return {
    factors: byFactor,
    expectedLoss,
    interaction: scr - expectedLoss - sum(byFactor.map(({ contribution }) => contribution)),
    diversification: expectedLoss + sum(byFactor.map(({ standAlone }) => standAlone)) - scr,
  };
}

/** The loss as one factor moves: straight between the moves valued, and straight on beyond them. */
interface Response {
  readonly moves: readonly number[];
  readonly losses: readonly number[];
}

function lossAt({ moves, losses }: Response, move: number): number {
  const i = Math.min(
    Math.max(
      moves.findLastIndex((valued) => valued <= move),
      0,
    ),
    moves.length - 2,
  );
  return losses[i] + ((losses[i + 1] - losses[i]) * (move - moves[i])) / (moves[i + 1] - moves[i]);
}

/** A factor may hurt in both directions, so the worse of its two critical moves would understate this. */
function lossQuantile(response: Response, level: number): number {
  const moves = [-9, ...response.moves, 9];
  const losses = moves.map((move) => lossAt(response, move));
  const chanceOfMoreThan = (loss: number): number =>
    sum(
      moves.slice(1).map((end, i) => {
        const [start, atStart, atEnd] = [moves[i], losses[i], losses[i + 1]];
        if (atStart <= loss && atEnd <= loss) return 0;
        const crossing = start + ((end - start) * (loss - atStart)) / (atEnd - atStart);
        return normalCdf(atEnd > loss ? end : crossing) - normalCdf(atStart > loss ? start : crossing);
      }),
    );
  const [least, most] = [Math.min(...losses), Math.max(...losses)];
  const excess = (loss: number): number => chanceOfMoreThan(loss) - (1 - level);
  return excess(least) <= 0 ? least : bisect(excess, least, most);
}
