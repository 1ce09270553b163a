import type { StudyReader } from '@tailgrid/tables';
import { scenarioTestsReader } from './scenario-tests.ts';
import { scenariosReader } from './scenarios.ts';

export const scenarioReaders: readonly StudyReader[] = [scenariosReader, scenarioTestsReader];
