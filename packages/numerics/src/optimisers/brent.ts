interface Sample {
  readonly at: number;
  readonly value: number;
}

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/** From `best` to the turning point of the parabola through three samples; not finite if they are in line. */
function toTurningPoint(best: Sample, second: Sample, third: Sample): number {
  const r = (best.at - second.at) * (best.value - third.value);
  const q = (best.at - third.at) * (best.value - second.value);
  return ((best.at - third.at) * q - (best.at - second.at) * r) / (2 * (r - q));
}

/**
 * A minimum of `f` between two ends, at which it is never called, found to about `tolerance` times their distance.
 * Parabolas where they help and golden sections where they do not (Brent 1973, chapter 5).
 */
export function minimiseBetween(f: (x: number) => number, from: number, to: number, tolerance = 1e-9): Sample {
  if (!(from < to)) throw new RangeError(`the interval from ${from} to ${to} is empty`);
  const sample = (at: number): Sample => ({ at, value: f(at) });
  const least = tolerance * (to - from) + 4 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));
  let [low, high] = [from, to];
  let best = sample(low + GOLDEN_SECTION * (high - low));
  let [second, third] = [best, best];
  let [step, stepBefore] = [0, 0];
  while (Math.max(best.at - low, high - best.at) > 2 * least) {
    const widerSide = (best.at < (low + high) / 2 ? high : low) - best.at;
    const parabolic = toTurningPoint(best, second, third);
    const inside = best.at + parabolic > low + least && best.at + parabolic < high - least;
    if (inside && Math.abs(parabolic) < Math.abs(stepBefore) / 2) [stepBefore, step] = [step, parabolic];
    else [stepBefore, step] = [widerSide, GOLDEN_SECTION * widerSide];
    const trial = sample(best.at + (Math.abs(step) >= least ? step : Math.sign(widerSide) * least));
    const better = trial.value <= best.value || Number.isNaN(best.value);
    const [inner, outer] = better ? [trial, best] : [best, trial];
    if (outer.at < inner.at) low = outer.at;
    else high = outer.at;
    if (better) [best, second, third] = [trial, best, second];
    else if (trial.value <= second.value || second === best) [second, third] = [trial, second];
    else if (trial.value <= third.value || third === best || third === second) third = trial;
  }
  return best;
}
