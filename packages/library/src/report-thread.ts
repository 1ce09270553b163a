// Draws one report for a coordinator's console: it is given the bytes of an archive, and posts the page.
import { parentPort, workerData } from 'node:worker_threads';
import { decodeArchive } from '@tailgrid/engine';
import { reportOf } from './outputs.ts';

parentPort?.postMessage(await reportOf(decodeArchive(workerData)));
