// A sampler would learn a small sample by heart. It learns instead from the normal scores, shrunk and blurred with noise
// of their own correlation so that their covariance stays. A width of 0 is the sample, and 1 is the Gaussian copula.
import { exp, fillNormals, indexDraws, log, type Stream } from '@tailgrid/numerics';
import { scaleOf } from '../networks/scaling.ts';
import { correlationOf, type Pairs, pairsAt, pseudoObservations, shuffledRows } from './scores.ts';

const WIDTHS = [1, 0.85, 0.7, 0.55, 0.4, 0.3, 0.2, 0.1];
/** The sampler itself blurs by about this width, so one no greater need not be added. */
const SAMPLER_BLUR = 0.2;
const MOST_CENTRES = 2000;
const MOST_TRIALS = 500;
/** A kernel this many nats below its peak counts as this far, so that one outlier does not choose the width. */
const FAINTEST = 12;

/** The greatest width whose likelihood, leaving one out, is within half a standard error of the best. */
export function smoothingWidth(scores: Pairs, stream: Stream): number {
  const correlation = correlationOf(scores);
  const [x, y] = pairsAt(scores, shuffledRows(scores[0].length, indexDraws(stream, 0)).slice(0, MOST_CENTRES));
  const whitened: Pairs = [
    x,
    y.map((score, i) => (score - correlation * x[i]) / Math.sqrt(1 - correlation * correlation)),
  ];
  const fits = WIDTHS.map((width) => logLikelihoods(whitened, width));
  const means = fits.map((fit) => scaleOf(fit).centre);
  const best = fits[means.indexOf(Math.max(...means))];
  const closeToBest = (fit: Float64Array): boolean => {
    const { centre, spread } = scaleOf(best.map((value, i) => value - fit[i]));
    return centre <= spread / Math.sqrt(fit.length) / 2;
  };
  const width = WIDTHS[fits.findIndex(closeToBest)];
  return width > SAMPLER_BLUR ? width : 0;
}

function logLikelihoods([x, y]: Pairs, width: number): Float64Array {
  const shrink = Math.sqrt(1 - width * width);
  const steepness = 1 / (2 * width * width);
  const floor = exp(-FAINTEST);
  return x.slice(0, MOST_TRIALS).map((_, trial) => {
    let total = 0;
    for (let centre = 0; centre < x.length; centre++) {
      const dx = x[trial] - shrink * x[centre];
      const dy = y[trial] - shrink * y[centre];
      const distance = steepness * (dx * dx + dy * dy);
      if (centre !== trial) total += distance < FAINTEST ? exp(-distance) : floor;
    }
    return log(total * steepness);
  });
}

/** Draws from the blurred sample, as ranks between 0 and 1. Every observation is used equally often. */
export function smoothedRanks(scores: Pairs, width: number, count: number, stream: Stream): Pairs {
  const [x, y] = scores;
  const correlation = correlationOf(scores);
  const shrink = Math.sqrt(1 - width * width);
  const noise = new Float64Array(2 * count);
  fillNormals(stream, 1, noise.length, noise);
  const blurred = (centres: Float64Array, shock: (draw: number) => number): Float64Array =>
    Float64Array.from({ length: count }, (_, draw) => shrink * centres[draw % centres.length] + width * shock(draw));
  const apart = Math.sqrt(1 - correlation * correlation);
  return pseudoObservations(
    blurred(x, (draw) => noise[2 * draw]),
    blurred(y, (draw) => correlation * noise[2 * draw] + apart * noise[2 * draw + 1]),
    stream,
  );
}
