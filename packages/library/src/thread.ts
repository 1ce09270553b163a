import { modelInspection } from '@tailgrid/capital';
import { serveBatches } from '@tailgrid/engine';
import { studies } from './studies.ts';

serveBatches([...studies, modelInspection]);
