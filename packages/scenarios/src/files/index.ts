import type { StudyReader } from '@tailgrid/tables';
import { scenariosReader } from './scenarios.ts';

export const scenarioReaders: readonly StudyReader[] = [scenariosReader];
