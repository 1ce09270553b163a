import type { StudyReader } from '@tailgrid/tables';

export const scenarioReaders: readonly StudyReader[] = [];
