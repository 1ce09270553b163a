import { serveBatches } from '../thread.ts';
import { digits } from './digits.ts';

serveBatches([digits]);
