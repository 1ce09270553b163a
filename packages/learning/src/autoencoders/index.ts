export { AutoencoderNetwork, type AutoencoderShape, type Normals } from './network.ts';
export * from './training.ts';
