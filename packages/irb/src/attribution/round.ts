import type { IrbAttribution, IrbFlowStatement, IrbMovement } from '@tailgrid/contracts';
import type { Executor } from '@tailgrid/engine';
import type { IrbRequest } from '../settings.ts';
import { type Pass, pass, totalOf, warningOf } from '../tally.ts';
import { FIGURES, Movements, movementRow } from './movements.ts';

const PATHLESS = 'the PD moves to or from nearly 0, where no path can be integrated, so Shapley values are used';

export const attributionPass: Pass = pass('attribution', 'attributing changes', (request, tally) => {
  const movements = new Movements(request);
  return (row) => {
    for (const { id, text } of movements.cautionsAt(row)) tally.flag(`at the opening date, ${text}`, id);
    const movement = movements.at(row);
    if (!movement) return;
    const { id, group, figures, pathless } = movement;
    tally.add(group, figures);
    tally.record('attribution', movementRow(movement));
    tally.rank({ name: id, size: Math.abs(figures[1] - figures[0]), values: figures });
    if (pathless) tally.flag(PATHLESS, id);
  };
});

export async function attributionOf(
  request: IrbRequest,
  executor: Executor<IrbRequest>,
): Promise<{ attribution: IrbAttribution; warnings: string[] }> {
  const { groups, leaders, flags, hashes } = await attributionPass.runOn(executor, new Movements(request).rows);
  const total = movementOf({ values: totalOf(groups) });
  const noneMatched = total.openingRwa > 0 && total.exited === -total.openingRwa && total.new === total.closingRwa;
  return {
    attribution: {
      total,
      groups: groups.map(movementOf),
      largestMovers: leaders.map(movementOf),
      cr8: cr8Of(total),
      hashes,
    },
    warnings: [
      ...flags.map(warningOf),
      ...(noneMatched ? ['All RWA is new or has exited: check that the two portfolios write their ids alike.'] : []),
    ],
  };
}

function movementOf({ name, values }: { name?: string; values: readonly number[] }): IrbMovement {
  return { name, ...Object.fromEntries(FIGURES.map((figure, i) => [figure, values[i]])) } as IrbMovement;
}

function cr8Of(total: IrbMovement): IrbFlowStatement {
  return {
    assetSize: total.new + total.exited + total.ead,
    assetQuality: total.pd + total.lgd + total.defaults + total.cures + total.inDefault,
    methodology: total.regime,
    other: total.maturity + total.segment,
    residual: total.residual,
  };
}
