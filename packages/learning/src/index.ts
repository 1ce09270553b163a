export * from './least-squares.ts';
export * from './model.ts';
export * from './polynomial.ts';
export * from './stepwise.ts';
export * from './stepwise-polynomial.ts';
