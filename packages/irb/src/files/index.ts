import type { StudyReader } from '@tailgrid/tables';

export const irbReaders: readonly StudyReader[] = [];
