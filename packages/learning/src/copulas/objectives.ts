import { exp, log, mean } from '@tailgrid/numerics';

/** Beyond this, e^T goes on as a straight line while training, so that one stray value cannot wreck a step. */
const STEEPEST = 10;
const MEMORY = 0.99;

/** A critic's values on joint and on independent pairs, or the slopes of a loss in them. */
export interface Verdicts {
  readonly joint: Float32Array | Float64Array;
  readonly independent: Float32Array | Float64Array;
}

/** Gives what the critic maximises, and writes the slopes of its negative. */
export type Objective = (values: Verdicts, slopes: Verdicts) => number;

/**
 * mean T - ln mean e^T (Donsker and Varadhan 1983). A batch's own denominator would bias the gradient, so that takes a
 * moving average (Belghazi and others 2018).
 */
export function donskerVaradhan(): Objective {
  let average: number | undefined;
  return ({ joint, independent }, slopes) => {
    const level = average === undefined ? 0 : log(average);
    const weights = independent.map((value) => exp(Math.min(value, level + STEEPEST)));
    const denominator = mean(weights);
    average = average === undefined ? denominator : MEMORY * average + (1 - MEMORY) * denominator;
    slopes.joint.fill(-1 / joint.length);
    for (let i = 0; i < weights.length; i++) slopes.independent[i] = weights[i] / (weights.length * average);
    return mean(joint) - log(denominator);
  };
}

/** mean T - mean e^(T - 1), whose best T is 1 + ln c (Letizia and Tonello 2022). */
export const codineObjective: Objective = ({ joint, independent }, slopes) => {
  const densities = independent.map((value) => exp(Math.min(value - 1, STEEPEST)));
  slopes.joint.fill(-1 / joint.length);
  for (let i = 0; i < densities.length; i++) slopes.independent[i] = densities[i] / densities.length;
  return mean(joint) - mean(densities);
};
