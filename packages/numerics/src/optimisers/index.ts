export { minimiseBetween } from './brent.ts';
export {
  bestOfStarts,
  type LeastSquaresProblem,
  levenbergMarquardt,
} from './levenberg-marquardt.ts';
export { nelderMead } from './nelder-mead.ts';
