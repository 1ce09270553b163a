export * from './calendar.ts';
export * from './dates.ts';
export * from './day-count.ts';
export * from './schedule.ts';
export * from './target.ts';
