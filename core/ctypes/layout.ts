import { alignDown, alignUp } from '../machine/address';
import { type CType, type Field, type StructType, alignOf, sizeOf } from './types';

export interface FieldSpec {
  readonly name: string | null;
  readonly type: CType;
  /** Makes it a bit-field. */
  readonly width?: number;
}

export function incompleteStruct(kind: StructType['kind'], tag: string | null): StructType {
  return { kind, tag, fields: null, size: 0, align: 1 };
}

/** Completes a struct or union, placing its fields as the x86-64 ABI does. */
export function layOut(type: StructType, specs: readonly FieldSpec[]): StructType {
  let endBit = 0;
  const fields = specs.map(({ name, type: fieldType, width }): Field => {
    const unit = alignOf(fieldType) * 8;
    const free = type.kind === 'union' ? 0 : endBit;
    // A bit-field packs against the one before it, unless it would then straddle two of its type.
    const packs = width !== undefined && (free % unit) + width <= unit;
    const start = packs ? free : alignUp(free, unit);
    endBit = Math.max(endBit, start + (width ?? sizeOf(fieldType) * 8));
    type.align = Math.max(type.align, unit / 8);
    const field = { name, type: fieldType, offset: alignDown(start, unit) / 8 };
    return width === undefined ? field : { ...field, bits: { shift: start % unit, width } };
  });
  type.fields = fields;
  type.size = alignUp(endBit / 8, type.align);
  return type;
}
