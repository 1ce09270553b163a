export { checkedCodecOf } from './checked-codec.ts';
export { type Codec, codecOf, type MessageCodec } from './codec.ts';
export { default as descriptor } from './generated/descriptor.json' with { type: 'json' };
export type { Messages } from './generated/messages.ts';
export type * from './generated/types.ts';
export { listOr } from './lists.ts';
export { oneOf } from './one-of.ts';
export {
  checked,
  describePath,
  InvalidInput,
  type Path,
  type Problem,
  problemsUnder,
} from './problems.ts';
