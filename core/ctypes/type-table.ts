import { DeclarationParser } from './declarations';
import { type CType, type EnumType, type FunctionType, type StructType, findMember } from './types';

export type TaggedType = StructType | EnumType;

/** The types that a kernel knows by name. A table adds to its parent, which it never changes. */
export class TypeTable {
  private readonly tags = new Map<string, TaggedType>();
  private readonly typedefs = new Map<string, CType>();
  private readonly enumerators = new Map<string, { type: EnumType; value: number }>();

  private readonly spellings = new Map<string, string>();

  constructor(private readonly parent?: TypeTable) {}

  /** Reads C declarations of structs, unions, enums and typedefs. */
  declare(source: string): this {
    new DeclarationParser(source, this).declarations();
    return this;
  }

  /** The type that a C type name such as `struct kmem_cache *[4]` means. */
  parse(typeName: string): CType {
    return this.declaration(typeName).type;
  }

  /** Reads one declaration, such as `void *object`. */
  declaration(source: string): { name: string | null; type: CType } {
    return new DeclarationParser(source, this).declaration();
  }

  prototype(source: string): FunctionType {
    const type = this.parse(source);
    if (type.kind !== 'function') throw new Error(`not a prototype: ${source}`);
    return type;
  }

  /** Makes `struct written` mean `struct meant` in declarations. Users still find only `meant`. */
  spellTag(written: string, meant: string): void {
    this.spellings.set(written, meant);
  }

  meantTag(written: string): string {
    return this.spellings.get(written) ?? written;
  }

  addTagged(tag: string, type: TaggedType): void {
    this.tags.set(tag, type);
    if (type.kind === 'enum') for (const { name, value } of type.members) this.enumerators.set(name, { type, value });
  }

  addTypedef(name: string, target: CType): void {
    this.typedefs.set(name, { kind: 'typedef', name, target });
  }

  /** Structs, unions and enums share one name space. */
  tagged(tag: string): TaggedType | undefined {
    return this.tags.get(tag) ?? this.parent?.tagged(tag);
  }

  typedef(name: string): CType | undefined {
    return this.typedefs.get(name) ?? this.parent?.typedef(name);
  }

  enumerator(name: string): { type: EnumType; value: number } | undefined {
    return this.enumerators.get(name) ?? this.parent?.enumerator(name);
  }

  names(space: 'tags' | 'typedefs' | 'enumerators'): string[] {
    return [...new Set([...(this.parent?.names(space) ?? []), ...this[space].keys()])];
  }

  /** A struct that this kernel is known to have. */
  struct(tag: string): StructType {
    const type = this.tagged(tag);
    if (!type || type.kind === 'enum') throw new Error(`No struct type named ${tag}.`);
    return type;
  }

  offsetOf(tag: string, member: string): number {
    const field = findMember(this.struct(tag), member);
    if (!field) throw new Error(`struct ${tag} has no member named ${member}.`);
    return field.offset;
  }
}
