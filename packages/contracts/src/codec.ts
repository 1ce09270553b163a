import protobuf from 'protobufjs/light.js';
import descriptor from './generated/descriptor.json' with { type: 'json' };
import type { Messages } from './generated/messages.ts';

/** Turns a value into bytes and back. Equal values give equal bytes. */
export interface Codec<Value> {
  encode(value: Value): Uint8Array;
  decode(bytes: Uint8Array): Value;
}

export interface MessageCodec<Value, Field = keyof Value> extends Codec<Value> {
  /** An encoded message less one field. The rest stays byte for byte, with any field that this version does not know. */
  without(field: Field, bytes: Uint8Array): Uint8Array;
}

type Fields = Record<string, unknown>;

/** A longer message stays in the writer's own buffer, which has room to spare, so as not to be held twice. */
const MOST_BYTES_COPIED = 64 << 20;

const root = protobuf.Root.fromJSON(descriptor as protobuf.INamespace).resolveAll();

export function typeNamed(name: keyof Messages): protobuf.Type {
  return root.lookup(`tailgrid.v1.${name}`) as protobuf.Type;
}

/**
 * The codec of a message of proto/tailgrid/v1, between bytes and plain objects.
 * Enumerations are their names, and 64-bit integers are numbers, exact below 2^53.
 */
export function codecOf<Name extends keyof Messages>(name: Name): MessageCodec<Messages[Name]> {
  const type = typeNamed(name);
  return {
    encode(value) {
      const writer = type.encode(toWire(type, value));
      return writer.finish(writer.len > MOST_BYTES_COPIED);
    },
    decode: (bytes) => fromWire(type, type.decode(bytes)) as unknown as Messages[Name],
    without: (field, bytes) => withoutField(type.fields[field as string].id, bytes),
  };
}

function withoutField(id: number, bytes: Uint8Array): Uint8Array {
  const reader = protobuf.Reader.create(bytes);
  const kept: Uint8Array[] = [];
  let from = 0;
  while (reader.pos < reader.len) {
    const start = reader.pos;
    const tag = reader.uint32();
    reader.skipType(tag & 7);
    if (tag >>> 3 !== id) continue;
    kept.push(bytes.subarray(from, start));
    from = reader.pos;
  }
  return Buffer.concat([...kept, bytes.subarray(from)]);
}

/** Protobuf drops a key that it does not know, which would lose an input in silence; this refuses it. */
function toWire(type: protobuf.Type, value: object): Fields {
  const wire: Fields = {};
  for (const [key, item] of Object.entries(value)) {
    if (item === undefined) continue;
    const field = type.fields[key];
    if (!field) throw new Error(`the message ${type.name} has no field ${key}`);
    const { resolvedType } = field;
    if (resolvedType instanceof protobuf.Type) wire[key] = each(field, item, (v) => toWire(resolvedType, v as object));
    else if (resolvedType) wire[key] = each(field, item, (v) => resolvedType.values[v as string]);
    else wire[key] = item;
  }
  return wire;
}

function fromWire(type: protobuf.Type, message: object): Fields {
  const plain: Fields = {};
  for (const field of type.fieldsArray) {
    const { name, resolvedType } = field;
    const item = (message as Fields)[name];
    const canBeAbsent = !field.repeated && (field.partOf || resolvedType instanceof protobuf.Type);
    if (canBeAbsent && !Object.hasOwn(message, name)) continue;
    if (resolvedType instanceof protobuf.Type)
      plain[name] = each(field, item, (v) => fromWire(resolvedType, v as object));
    else if (resolvedType) plain[name] = each(field, item, (v) => resolvedType.valuesById[v as number]);
    else if (field.long) plain[name] = each(field, item, (v) => Number(String(v)));
    else if (field.bytes) plain[name] = each(field, item, (v) => ownBytes(v as Uint8Array));
    else plain[name] = field.repeated && !Object.hasOwn(message, name) ? [] : item;
  }
  return plain;
}

/** A copy, so that a field does not keep its whole message alive; but memory is shared in order not to be copied. */
function ownBytes(bytes: Uint8Array): Uint8Array {
  return bytes.buffer instanceof SharedArrayBuffer ? bytes : new Uint8Array(bytes);
}

function each(field: protobuf.Field, item: unknown, convert: (value: unknown) => unknown): unknown {
  return field.repeated ? (item as unknown[]).map(convert) : convert(item);
}
