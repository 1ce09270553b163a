import type { StudyReader } from '@tailgrid/tables';

export const exposureReaders: readonly StudyReader[] = [];
