/** By the size of a coalition: the chance that, in a random order, just its members come before one other player. */
function shapleyWeights(players: number): number[] {
  const weights = [1 / players];
  for (let size = 1; size < players; size++) weights.push((weights[size - 1] * size) / (players - size));
  return weights;
}

function sizeOf(coalition: number): number {
  let size = 0;
  for (let left = coalition; left !== 0; left &= left - 1) size++;
  return size;
}

/**
 * Each player's mean marginal worth over all orders of joining (Shapley 1953). Bit j of an index of `worths` says
 * whether player j is in that coalition. The values sum to the last worth less the first, and a player who never
 * changes a worth gets exactly 0.
 */
export function shapleyValues(worths: ArrayLike<number>): number[] {
  const players = 31 - Math.clz32(worths.length);
  if (worths.length !== 1 << players) throw new RangeError(`${worths.length} worths are not one for each coalition`);
  const weights = shapleyWeights(players);
  const values = new Array<number>(players).fill(0);
  for (let coalition = 0; coalition < worths.length - 1; coalition++) {
    const weight = weights[sizeOf(coalition)];
    for (let player = 0; player < players; player++) {
      const joined = coalition | (1 << player);
      if (joined !== coalition) values[player] += weight * (worths[joined] - worths[coalition]);
    }
  }
  return values;
}
