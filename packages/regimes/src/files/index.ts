import type { StudyReader } from '@tailgrid/tables';

export const regimeReaders: readonly StudyReader[] = [];
