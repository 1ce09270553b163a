import { noMoments, observe, standardError } from '@tailgrid/numerics';

/** Scenarios in the order of their numbers. Weights average 1 in expectation. */
export interface WeightedLosses {
  readonly losses: Float64Array;
  readonly weights: Float64Array;
}

export interface Tail {
  readonly var: number;
  readonly es: number;
  /** Below 1 - confidence where losses tie at the VaR. */
  readonly probabilityAboveVar: number;
}

/** The same defaults, added in another order, differ in their last bits. */
const TIE = 1e-11;
/** 1 - confidence is inexact in binary, and must not lose a whole scenario by it. */
const ROUNDING = 1e-9;
const SECTIONS = 20;

const isAbove = (loss: number, level: number): boolean => loss > level * (1 + TIE);

/** The smallest loss that is exceeded with a weighted frequency of at most 1 - confidence. */
function valueAtRisk({ losses, weights }: WeightedLosses, confidence: number): number {
  const worstFirst = Uint32Array.from(losses.keys()).sort((a, b) => losses[b] - losses[a] || a - b);
  let room = (1 - confidence) * losses.length * (1 + ROUNDING);
  for (const scenario of worstFirst) {
    room -= weights[scenario];
    if (room < 0) return losses[scenario];
  }
  return 0;
}

/** The shortfall is in the form of Rockafellar and Uryasev (2002): the mean loss above the VaR is wrong when losses tie. */
export function tailOf(sample: WeightedLosses, confidence: number): Tail {
  const { losses, weights } = sample;
  const level = valueAtRisk(sample, confidence);
  let [above, excess] = [0, 0];
  for (let i = 0; i < losses.length; i++) {
    if (!isAbove(losses[i], level)) continue;
    above += weights[i];
    excess += weights[i] * (losses[i] - level);
  }
  return {
    var: level,
    es: level + excess / (losses.length * (1 - confidence)),
    probabilityAboveVar: above / losses.length,
  };
}

/** The standard errors of `tail`, from the spread of 20 equal sections of a sample of at least as many scenarios. */
export function tailErrors({ losses, weights }: WeightedLosses, confidence: number, tail: Tail): Tail {
  const moments = noMoments(3);
  for (let section = 0; section < SECTIONS; section++) {
    const [from, to] = [section, section + 1].map((edge) => Math.floor((edge * losses.length) / SECTIONS));
    const part = { losses: losses.subarray(from, to), weights: weights.subarray(from, to) };
    const own = tailOf(part, confidence);
    const above = part.losses.reduce((total, loss, i) => total + (isAbove(loss, tail.var) ? part.weights[i] : 0), 0);
    observe(moments, [own.var, own.es, above / (to - from)]);
  }
  const [ofVar, es, probabilityAboveVar] = [0, 1, 2].map((measure) => standardError(moments, measure) as number);
  return { var: ofVar, es, probabilityAboveVar };
}

/**
 * Each scenario's share of the expected shortfall, which is the sum of the losses times these. Scenarios tied at the
 * VaR share what the worse ones leave of the tail.
 */
export function shortfallShares({ losses, weights }: WeightedLosses, confidence: number, tail: Tail): Float64Array {
  const isTied = (loss: number): boolean => !isAbove(loss, tail.var) && !isAbove(tail.var, loss);
  const tiedWeight = losses.reduce((total, loss, i) => total + (isTied(loss) ? weights[i] : 0), 0);
  const leftOver = Math.max(0, 1 - tail.probabilityAboveVar / (1 - confidence));
  return losses.map((loss, i) => {
    if (isAbove(loss, tail.var)) return weights[i] / (losses.length * (1 - confidence));
    return isTied(loss) ? (leftOver * weights[i]) / tiedWeight : 0;
  });
}

/** The probability of each of `bins` equal ranges from 0 up to `top`. */
export function lossHistogram({ losses, weights }: WeightedLosses, top: number, bins: number): number[] {
  const probabilities = new Array<number>(bins).fill(0);
  for (const [i, loss] of losses.entries()) {
    const bin = Math.floor((loss * (1 + TIE) * bins) / top);
    if (bin < bins) probabilities[bin] += weights[i] / losses.length;
  }
  return probabilities;
}
