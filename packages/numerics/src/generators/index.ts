export { runBattery } from './battery.ts';
export { GENERATOR_NAMES, normalsFrom, type PathNormals, rawBytes, wordsFrom } from './named.ts';
