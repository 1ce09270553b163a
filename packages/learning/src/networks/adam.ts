const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;
const EPSILON = 1e-8;
/** Added to each gradient, so that the moments of an idle unit never decay into subnormal numbers, which are slow. */
const TRICKLE = 1e-100;

/** The optimiser of Kingma and Ba (2015), with their constants. */
class Adam {
  readonly parameters: Float64Array;
  readonly #means: Float64Array;
  readonly #squares: Float64Array;
  #meanBias = 1;
  #squareBias = 1;

  /** It moves `parameters` in place. */
  constructor(parameters: Float64Array) {
    this.parameters = parameters;
    this.#means = new Float64Array(parameters.length);
    this.#squares = new Float64Array(parameters.length);
  }

  step(gradient: ArrayLike<number>, learningRate: number): void {
    const [parameters, means, squares] = [this.parameters, this.#means, this.#squares];
    this.#meanBias *= MEAN_DECAY;
    this.#squareBias *= SQUARE_DECAY;
    const rate = learningRate / (1 - this.#meanBias);
    const squareScale = 1 / (1 - this.#squareBias);
    for (let i = 0; i < parameters.length; i++) {
      const slope = gradient[i] + TRICKLE;
      means[i] = MEAN_DECAY * means[i] + (1 - MEAN_DECAY) * slope;
      squares[i] = SQUARE_DECAY * squares[i] + (1 - SQUARE_DECAY) * slope * slope;
      parameters[i] -= (rate * means[i]) / (Math.sqrt(squares[i] * squareScale) + EPSILON);
    }
  }
}

export interface Schedule {
  readonly steps: number;
  readonly learningRate: number;
  /** `linear`, the default, lets the rate fall to 0 over the steps, which settles the noise of the last batches. */
  readonly decay?: 'linear' | 'none';
}

/** Moves the parameters in place, against the gradient that each step gives. */
export function descend(
  parameters: Float64Array,
  { steps, learningRate, decay = 'linear' }: Schedule,
  gradientAt: (step: number) => ArrayLike<number>,
): Float64Array {
  if (!(Number.isInteger(steps) && steps >= 1)) throw new RangeError(`training needs at least one step, got ${steps}`);
  if (!(learningRate > 0)) throw new RangeError(`the learning rate must be above 0, got ${learningRate}`);
  const adam = new Adam(parameters);
  for (let step = 0; step < steps; step++)
    adam.step(gradientAt(step), decay === 'linear' ? learningRate * (1 - step / steps) : learningRate);
  if (!parameters.every(Number.isFinite))
    throw new RangeError(`training diverged at a learning rate of ${learningRate}: try a lower one`);
  return parameters;
}
