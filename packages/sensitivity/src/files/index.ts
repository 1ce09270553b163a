import type { StudyReader } from '@tailgrid/tables';

export const sensitivityReaders: readonly StudyReader[] = [];
