export * from './mice.ts';
export * from './mine.ts';

export * from './training.ts';
