import type { StudyReader } from '@tailgrid/tables';

export const surrogateReaders: readonly StudyReader[] = [];
