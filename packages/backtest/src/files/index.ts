import type { StudyReader } from '@tailgrid/tables';

export const backtestReaders: readonly StudyReader[] = [];
