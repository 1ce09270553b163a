export type { Bounds } from './bounds.ts';
export { minimiseBetween } from './brent.ts';
export {
  bestOfStarts,
  type LeastSquaresFit,
  type LeastSquaresProblem,
  levenbergMarquardt,
} from './levenberg-marquardt.ts';
export { type Minimum, nelderMead } from './nelder-mead.ts';
